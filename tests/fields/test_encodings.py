"""Seeded property tests: the reader of fields against netCDF4-python and cftime."""
import subprocess

import cftime
import netCDF4
import numpy as np
import pytest
from grib_files import grib_message
from harness import COMMAND, mwcdr

FORMATS = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"]
CALENDARS = ["standard", "gregorian", "proleptic_gregorian", "julian", "noleap", "365_day",
             "all_leap", "366_day", "360_day"]
EPOCHS = ["1850-01-01", "1-1-1 0:0:0", "1978-12-16 12:00:00", "1500-03-01T06:30:00Z",
          "2050-06-15 00:00:00 -06:00", "1900-01-01 00:00:00.0 +05:30"]
SHAPE = {"T": 5, "Y": 4, "X": 6}


def write_time(file, name, random):
    calendar = random.choice(CALENDARS)
    unit = random.choice(["days", "hours", "minutes", "seconds", "milliseconds", "d", "hr"])
    units = f"{unit} since {random.choice(EPOCHS)}"
    first = random.choice([850, 1978, 2023]) * 12 + random.integers(12)
    edges = cftime.date2num([cftime.datetime(m // 12, m % 12 + 1, 1, calendar=calendar)
                             for m in range(first, first + SHAPE["T"] + 1)], units, calendar)
    edges = np.asarray(edges, float)
    bounded = random.random() < 0.6
    place = random.choice([0, 0.5, 1] if bounded else [0, 0.5, 0.97])
    time = file.createVariable(name, "f8", name)
    time.setncatts({"units": units, "calendar": calendar})
    time[:] = edges[:-1] + place * np.diff(edges)
    if bounded:
        file.createDimension("nv", 2)
        time.bounds = "edges"
        file.createVariable("edges", "f8", (name, "nv"))[:] = np.c_[edges[:-1], edges[1:]]


def write_axes(file, random):
    """The names may be each other's, so that only the attributes tell."""
    names = dict(zip("TYX", random.permutation(
        [["time", "lat", "lon"], ["a", "b", "c"]][random.integers(2)])))
    order = [str(letter) for letter in random.permutation(list("TYX"))]
    for letter in order:
        unlimited = letter == order[0] and random.random() < 0.5
        file.createDimension(names[letter], None if unlimited else SHAPE[letter])
    write_time(file, names["T"], random)
    for letter, word, side, values in (("Y", "latitude", "north", np.linspace(-60, 75, 4)),
                                       ("X", "longitude", "east", np.arange(-120., 240, 60))):
        axis = file.createVariable(names[letter], random.choice(["f4", "f8", "i2"]), names[letter])
        axis.setncatts([{"units": f"degrees_{side}"}, {"units": f"degree{side[0].upper()}"},
                        {"standard_name": word, "units": "degrees"},
                        {"axis": letter, "units": "degrees"}][random.integers(4)])
        axis[:] = values[::random.choice([1, -1])]
    return names, order


def write_values(file, dimensions, random):
    kinds = ["f4", "f8", "i1", "i2", "i4"]
    if file.data_model in FORMATS[2:]:
        kinds += ["u1", "u2", "u4", "i8"]
    kind = np.dtype(random.choice(kinds))
    unsigned = kind.str[1:] in ("i1", "i2") and random.random() < 0.4
    seen_as = np.dtype(f"u{kind.itemsize}") if unsigned else kind
    top = 240 if kind.itemsize == 1 else 60000
    low, high = (10, top) if seen_as.kind == "u" else (-top // 2, top // 2)

    def stored(values):
        return np.array(values).astype(seen_as).view(kind)

    marks = ["_FillValue", "missing_value", "valid_range", "valid_min", "valid_max"]
    mark = random.choice(marks + (["default"] if kind.itemsize > 1 and not unsigned else []))
    gaps = {"default": netCDF4.default_fillvals[kind.str[1:]], "valid_min": low - 2}
    gap = gaps.get(mark, high + 2)
    variable = file.createVariable("v", kind, dimensions,
                                   fill_value=stored(gap) if mark == "_FillValue" else False
                                   if kind.itemsize == 1 else None)
    variable.set_auto_maskandscale(False)
    variable.units = "kg m-2"
    limits = {"missing_value": [high + 3, gap], "valid_range": [low, high], "valid_min": low,
              "valid_max": high}
    if mark in limits:
        variable.setncattr(mark, stored(limits[mark]))
    if unsigned:
        variable.setncattr("_Unsigned", "true")
    for name, value in ("scale_factor", random.choice([0.01, -2.5])), ("add_offset", 250.5):
        if random.random() < 0.6:
            variable.setncattr(name, np.array(value, random.choice(["f4", "f8"])))
    shape = [len(file[name]) for name in dimensions]
    values = random.integers(low, high, shape, endpoint=True).astype(seen_as)
    values[random.random(shape) < 0.2] = gap
    variable[:] = values.view(kind)


def write_field(path, seed, form=None):
    """Return months, latitudes, longitudes and values, as netCDF4-python and cftime read them."""
    random = np.random.default_rng(seed)
    with netCDF4.Dataset(path, "w", format=form or random.choice(FORMATS)) as file:
        names, order = write_axes(file, random)
        write_values(file, [names[letter] for letter in order], random)
    with netCDF4.Dataset(path) as file:
        time = file[names["T"]]
        middles = file["edges"][:].mean(axis=1) if "edges" in file.variables else time[:]
        dates = cftime.num2date(middles, time.units, time.calendar)
        values = np.ma.filled(file["v"][:].astype(float), np.nan)
        return ([12 * date.year + date.month - 1 for date in dates], file[names["Y"]][:],
                file[names["X"]][:], values.transpose([order.index(letter) for letter in "TYX"]))


def read_by_mwcdr(path):
    with netCDF4.Dataset(path) as file:
        months = np.round(file["time"][:].data).astype("M8[s]").astype("M8[M]").astype(int)
        return (list(months + 1970 * 12), file["latitude"][:], file["longitude"][:],
                np.ma.filled(file["brightness_temperature"][:], np.nan))


def assert_same(ours, theirs):
    assert ours[0] == theirs[0]
    for a, b in zip(ours[1:], theirs[1:]):
        np.testing.assert_allclose(a, b, rtol=1e-6, atol=1e-4)


def convert(folder):
    return subprocess.run([COMMAND, "run", folder / "in", "-s", "maps:any=true", "-o",
                           folder / "out"], capture_output=True, text=True, check=False)


def test_random_legal_encodings_read_as_netcdf4_and_cftime_read_them(tmp_path):
    (tmp_path / "in").mkdir()
    expected = [write_field(tmp_path / f"in/{seed}.nc", seed) for seed in range(300)]
    assert 0.15 < np.mean([np.isnan(each[3]).mean() for each in expected]) < 0.25
    done = convert(tmp_path)
    assert done.returncode == 0, done.stderr
    for seed, theirs in enumerate(expected):
        print("seed", seed)
        assert_same(read_by_mwcdr(tmp_path / f"out/{seed}.nc"), theirs)


@pytest.mark.parametrize("form", FORMATS)
def test_a_file_cut_at_a_random_length_is_refused_or_gives_true_values(tmp_path, form):
    (tmp_path / "in").mkdir()
    random, expected = np.random.default_rng(1), {}
    for seed in range(60):
        path = tmp_path / f"in/{seed}.nc"
        expected[seed] = write_field(path, seed, form)
        whole = path.read_bytes()
        # The first is whole, and some lack no more than their padding or last value.
        lost = 0 if seed == 0 else random.integers(1, 9 if seed < 20 else len(whole))
        path.write_bytes(whole[:len(whole) - lost])
    done = convert(tmp_path)
    refused = [seed for seed in expected if f"in/{seed}.nc: " in done.stderr]
    assert done.returncode == 3 and len(refused) >= 45 and 0 not in refused
    assert done.stderr.count("cut short") >= len(refused) - 1
    for seed in expected.keys() - refused:
        assert_same(read_by_mwcdr(tmp_path / f"out/{seed}.nc"), expected[seed])


@pytest.mark.parametrize("edition", [1, 2])
def test_grib_in_any_order_of_points_and_cut_anywhere(tmp_path, edition):
    (tmp_path / "in").mkdir()
    random, expected = np.random.default_rng(edition), {}
    for seed in range(40):
        latitude = np.linspace(-60, 75, 4)[::random.choice([1, -1])]
        longitude = np.arange(0., 360, 60)[::random.choice([1, -1])]
        values = np.where(random.random((3, 4, 6)) < 0.2, np.nan, random.uniform(0, 60, (3, 4, 6)))
        messages = [grib_message("tcwv", values[i], latitude, longitude, f"2001-0{i + 1}-01",
                                 edition=edition, jPointsAreConsecutive=seed % 2) for i in range(3)]
        whole = b"".join(messages)
        length = len(whole) if seed < 8 else random.integers(8, len(whole))
        (tmp_path / f"in/{seed}").write_bytes(whole[:length])
        expected[seed] = [24012, 24013, 24014], latitude, longitude, values
    done = convert(tmp_path)
    assert done.returncode == 3
    for seed, (months, latitude, longitude, values) in expected.items():
        if seed < 8 or f"in/{seed}: is cut short" not in done.stderr:
            ours = read_by_mwcdr(tmp_path / f"out/{seed}.nc")
            kept = 3 if seed < 8 else len(ours[0])
            assert_same(ours, (months[:kept], latitude, longitude, values[:kept]))
    assert done.stderr.count("is cut short") >= 30


def one_cell(path, times, values=1.0, kind="f4", time_attributes=None, **attributes):
    with netCDF4.Dataset(path, "w") as file:
        for name, centres in ("time", times), ("lat", [0]), ("lon", [0]):
            file.createDimension(name, len(centres))
            file.createVariable(name, "f8", name)[:] = centres
        file["time"].setncatts(time_attributes or {"units": "months since 2000-01-01"})
        variable = file.createVariable("v", kind, ("time", "lat", "lon"))
        variable[:, 0, 0] = values
        variable.setncatts(attributes)
    mwcdr("run", path, "-s", "maps:any=true", "-o", path.with_name("out.nc"))
    months, _, _, values = read_by_mwcdr(path.with_name("out.nc"))
    return [f"{month // 12}-{month % 12 + 1:02}" for month in months], values.ravel()


@pytest.mark.parametrize("times, attributes", [
    ([0.6, 1.6, 2.6], {"units": "months since 1978-12-16"}),
    ([1, 1 + 1 / 12, 1 + 2 / 12], {"units": "years since 1978-01-01"}),
    ([1979, 1979.08, 1979.17], {"units": "year A.D."}),
    ([1979, 1979 + 31 / 365, 1979 + 59 / 365], {"units": "years"}),
    ([1979.042, 1979.125, 1979.208], {"long_name": "decimal year"}),
    ([19790131.9, 19790201, 19790316.5], {"units": "day as %Y%m%d.%f"}),
    ([197901, 197902, 197903], {"long_name": "date"}),
    ([0, 30.999999, 58.999999], {"units": "days since 1979-01-01"}),
    ([0, 5, 9], {"units": "weeks since 19790101"}),
    ([4 * 361 + 39, 4 * 361 + 41, 4 * 361 + 61], {
        "units": "days since 1975-1-1", "calendar": "invented", "leap_year": 1976, "leap_month": 12,
        "month_lengths": [39, 20, 32, 30, 30, 30, 30, 30, 30, 30, 30, 30]})])
def test_times_that_cftime_does_not_read(tmp_path, times, attributes):
    assert one_cell(tmp_path / "a.nc", times, time_attributes=attributes)[0] == [
        "1979-01", "1979-02", "1979-03"]


def test_a_valid_range_in_unpacked_units_and_marks_in_text(tmp_path):
    """NCEP's packed files state the range so, and netCDF4-python would blank all their values."""
    _, values = one_cell(tmp_path / "a.nc", range(4), [-22766, -32765, 0, -20000], "i2",
                         scale_factor=np.float32(0.01), add_offset=np.float32(477.66),
                         valid_range=np.float32([150.5, 350]), missing_value="-20000")
    np.testing.assert_allclose(values, [250, np.nan, np.nan, np.nan], atol=1e-4)
