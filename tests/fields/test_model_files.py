"""What forward and tables make of the layouts of data centres, and of inputs that do not fit."""
import gzip
import io
import subprocess
import zipfile

import numpy as np
import pytest
import xarray as xr
from grib_files import grib_message, grib_messages
from harness import mwcdr
from model_files import LEVELS, as_bytes, reanalysis


def forward(folder, *files, options=(), status=0):
    """Take datasets or bytes. Return the layers, if any, and the messages."""
    (folder / "in").mkdir(parents=True)
    for number, content in enumerate(files):
        path = folder / "in" / f"{number}.nc"
        path.write_bytes(content) if isinstance(content, bytes) else content.to_netcdf(path)
    said = mwcdr("forward", folder / "in", *options, "-o", folder / "out", status=status).stderr
    if status == 1:
        assert not list(folder.glob("out/*.nc"))
        return None, said
    return xr.concat([xr.load_dataset(folder / f"out/{name}.nc").brightness_temperature
                      for name in ("TLT", "TMT", "TLS")], "layer"), said


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    return forward(tmp_path_factory.mktemp("plain"), reanalysis())[0]


def assert_close(layers, others, tolerance=1e-3):
    xr.testing.assert_allclose(layers, others, rtol=0, atol=tolerance)


def hours(first, last, step):
    return np.arange(first, last, np.timedelta64(step, "h"), dtype="M8[h]")


def with_bounds(model, edges, place=0.5, calendar="noleap"):
    edges = np.array(edges, float)
    time = {"units": "days since 2020-01-01", "calendar": calendar, "bounds": "time_bnds"}
    return model.assign_coords(time=("time", edges[:-1] + place * np.diff(edges), time)).assign(
        time_bnds=(("time", "nbnd"), np.c_[edges[:-1], edges[1:]]))


def era5_expver(model):
    final = xr.DataArray([[True, False], [False, True]], dims=("time", "expver"))
    return [model.assign({name: model[name].where(final) for name in ("t", "q", "sp", "skt")})]


def ncep(model):
    pressure = model.sp.rename("pres").assign_attrs(level_desc="Surface", units="Pascals")
    return [model[["t"]].rename(t="air"), model[["q"]].rename(q="shum"), model[["skt", "lsm"]],
            pressure.to_dataset()]


def forecast(model):
    """As cfgrib writes it: `time` is the start, in the month before."""
    start = ("time", model.time.values - np.timedelta64(6, "h"),
             {"standard_name": "forecast_reference_time"})
    return [model.assign_coords(valid_time=("time", model.time.values), time=start)]


def in_zip(model):
    with zipfile.ZipFile(target := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("levels.nc", as_bytes(model[["t", "q"]]))
        file.writestr("surface.grib", b"".join(grib_messages(model[["sp", "skt", "lsm"]])))
    return [target.getvalue()]


@pytest.mark.parametrize("layout", [
    era5_expver, ncep, forecast, in_zip,
    lambda d: [gzip.compress(as_bytes(d))],
    lambda d: [d.rename(time="date").assign_coords(date=[20200101, 20200201])],
    lambda d: [with_bounds(d, [0, 31, 59], place=1)],
    lambda d: [d.rename(t="T", q="QV", sp="PS", skt="TS", level="lev")],
    lambda d: [d.rename(t="TMP_GDS0_ISBL_S123", q="SPFH_GDS0_ISBL_S123", sp="PRES_GDS0_SFC_S123")],
    lambda d: [d.rename(t="Temperature_isobaric", q="Specific_humidity_isobaric", level="isobaric1",
                        sp="Pressure_surface", skt="Temperature_surface", time="time2")],
    lambda d: [d.assign(t=(1.8 * d.t - 459.67).assign_attrs(units="degF"),
                        sp=(d.sp / 1000).assign_attrs(units="kPa"),
                        q=(d.q * 1e6).assign_attrs(units="mg kg-1"))],
    lambda d: [d[["sp", "skt", "lsm"]], *(d[["t", "q"]].sel(level=level) for level in LEVELS)],
    lambda d: [d[["t", "sp", "skt", "lsm"]], d[["q", "sp"]]],
    lambda d: [d.assign(q=d.q.assign_attrs(units="kgkg-1"))],
    lambda d: [d.assign_coords(level=d.level.assign_attrs(
        valid_range=[0., 1], long_name="pressure levels interpolated from hybrid"))],
    lambda d: [marked(d.drop_vars("skt"), "point time: mean"),
               d[["skt"]].map(lambda field: field.assign_attrs(GRIB_stepType="instant"))],
    lambda d: [b"".join(grib_messages(d, edition=1, timeRangeIndicator=123))],
    lambda d: [b"".join(reversed(grib_messages(d, edition=1, timeRangeIndicator=113)))]])
def test_layouts_give_the_same_layers(tmp_path, expected, layout):
    layers, said = forward(tmp_path, *layout(reanalysis()))
    assert_close(layers, expected)
    assert "warning" not in said


def test_an_unknown_name_can_be_given(tmp_path, expected):
    model = reanalysis().rename(t="var11", sp="var1")
    said = forward(tmp_path / "a", model, status=1)[1]
    assert "--variable temperature=NAME" in said and "var11" in said
    options = ["--variable", "temperature=var11,surface_pressure=var1"]
    assert_close(forward(tmp_path / "b", model, options=options)[0], expected)
    assert "not QUANTITY=NAME" in mwcdr("forward", tmp_path / "b/in", "--variable", "heat=var11",
                                        "-o", tmp_path, status=2).stderr


def on_model_levels():
    """Air that is linear in ln p, so that the same atmosphere can be given on any levels."""
    model = reanalysis().drop_vars(["t", "q"])
    edges = np.r_[0, np.geomspace(1 / 1013, 1, 20)]
    b_edges = np.maximum(edges - 0.1, 0) ** 1.5 / 0.9 ** 1.5
    a_edges = 101325 * (edges - b_edges) / 2
    a, b = (xr.DataArray((x[1:] + x[:-1]) / 2, dims="lev") for x in (a_edges, b_edges))

    def air(pressure):
        return (model.skt + 12 * np.log(pressure / model.sp)).assign_attrs(units="K")

    levels = np.r_[np.geomspace(1000, 1, 15), float(a[0]) / 100]
    plev = xr.DataArray(levels, coords={"plev": ("plev", levels, {"units": "hPa"})})
    hybrid = model.drop_vars("level").assign(t=air(a + b * model.sp))
    return model.assign(t=air(100 * plev)), hybrid, a, b, np.r_[a_edges, b_edges]


def cesm(hybrid, a, b, _):
    terms = {"units": "hPa", "formula_terms": "a: hyam b: hybm p0: P0 ps: PS"}
    levels = "lev", (a / 100 + 1000 * b).data, terms
    return hybrid.rename(sp="PS").assign_coords(lev=levels).assign(
        hyam=a / 1e5, hybm=b, P0=((), 1e5, {"units": "Pa"}))


def cmip(hybrid, a, b, _):
    terms = {"formula_terms": "ap: ap b: b ps: pressure_below"}
    return hybrid.rename(sp="pressure_below").assign_coords(
        lev=("lev", (a / 1e5 + b).data, terms)).assign(ap=a.assign_attrs(units="Pa"), b=b)


def merra(hybrid, a, b, _):
    return hybrid.assign(PL=(a + b * hybrid.sp).assign_attrs(units="Pa")).assign_coords(
        lev=("lev", np.arange(1., 21), {"units": "layer"}))


def ecmwf(hybrid, a, b, pv):
    place = hybrid.latitude.values, hybrid.longitude.values
    messages = grib_messages(hybrid[["skt", "lsm"]])
    for now in (hybrid.isel(time=i) for i in (0, 1)):
        keys = {"when": now.time.values, "level_type": "hybrid", "pv": pv}
        messages.append(grib_message("lnsp", np.log(now.sp), *place, level=1, **keys))
        messages += [grib_message("t", now.t.isel(lev=i), *place, level=i + 1, **keys)
                     for i in range(20)]
    return b"".join(messages)


def joined_cesm(*parts):
    model = cesm(*parts)
    return xr.concat([model.isel(time=[0]), model.isel(time=[1])], "time")


@pytest.mark.parametrize("layout", [cesm, joined_cesm, cmip, merra, ecmwf])
def test_model_levels_give_what_pressure_levels_do(tmp_path, layout):
    on_pressures, *hybrid = on_model_levels()
    assert_close(forward(tmp_path / "a", layout(*hybrid))[0],
                 forward(tmp_path / "b", on_pressures)[0], 2e-3)


def test_model_levels_are_never_taken_for_pressures(tmp_path):
    model = cesm(*on_model_levels()[1:])
    assert "without their coefficients" in forward(tmp_path / "a", model.drop_vars("hyam"),
                                                   status=1)[1]
    assert "hybrid levels of t" in forward(tmp_path / "b", model.drop_vars("PS"), status=1,
                                           options=["--assume-surface"])[1]


def marked(model, method):
    return model.map(lambda field: field.assign_attrs(cell_methods=f"time: {method}"))


def curvilinear(model):
    north, east = xr.broadcast(model.latitude, model.longitude)
    return xr.Dataset({"ta": (("time", "level", "j", "i"), model.t.values, {"units": "K"})}, {
        "time": model.time, "level": model.level, "lat": (("j", "i"), north.values),
        "lon": (("j", "i"), east.values)})


JANUARY = hours("2020-01-01", "2020-02-01", 24)


@pytest.mark.parametrize("spoil, cause", [
    (lambda d: [d.isel(time=[0]), d.isel(time=[1]).drop_sel(level=300)],
     "1.nc at 2020-02-01T00:00:00Z lacks the level 300 hPa"),
    (lambda d: [d.assign(t=d.t.where((d.level != 300) | (d.time == d.time[0])))],
     "lacks the level 300 hPa"),
    (lambda d: [d.assign(t=d.t.where((d.level != 700) | (d.time == d.time[0])))],
     "lacks the level 700 hPa"),
    (lambda d: [d.assign(t=(d.t - 273.15).assign_attrs(units="degC", valid_range=[150., 350]))],
     "t has no value within its valid_range"),
    (lambda d: [d.drop_vars("q"), d[["q"]].isel(time=[0]), d[["q"]].isel(time=[1], level=[0, 1])],
     "q in"),
    (lambda d: [b"".join(grib_messages(d[["sp", "skt", "t"]])[:-1])], "lacks the level 1 hPa"),
    (lambda d: [d.isel(time=[0]), reanalysis(["2020-01-16T12"])], "a monthly mean and a single"),
    (lambda d: [with_bounds(d, [0, 31, 59]), reanalysis(JANUARY)], "a monthly mean and a single"),
    (lambda d: [marked(d.drop_vars("skt"), "mean"), marked(d[["skt"]], "point")],
     "stands for all of 2020-01, but skt"),
    (lambda d: [with_bounds(d, [0, 365, 730])], "means over 366 days"),
    (lambda d: [with_bounds(d, [0, 31, 59], place=2)], "outside its bounds"),
    (lambda d: [d.assign(lsm=d.lsm.assign_attrs(units="%"))], 'lsm is labelled "%"'),
    (lambda d: [d.assign(q=d.q.assign_attrs(units="g/kg"))], 'q is labelled "g/kg"'),
    (lambda d: [d.drop_vars("skt").assign(ts=d.t.sel(level=[850]).rename(level="plev"))],
     "ts on the level 850 hPa"),
    (lambda d: [d.isel(time=0, drop=True)], "t: it has no time; --month"),
    (lambda d: [d, d[["sp"]].assign(sp=(d.sp - 500).assign_attrs(units="Pa"))], "given twice"),
    (lambda d: [curvilinear(d)], "ta is not on a grid of latitudes and longitudes"),
    (lambda d: [as_bytes(d)[:-9]], "0.nc: is cut short"),
    (lambda d: [b"".join(grib_messages(d))[:-9]], "0.nc: is cut short")])
def test_what_does_not_belong_together_is_refused(tmp_path, spoil, cause):
    assert cause in forward(tmp_path, *spoil(reanalysis()), status=1)[1]


@pytest.mark.parametrize("make, doubt", [
    (lambda: with_bounds(reanalysis(), [0, 31, 59], 1).drop_vars("time_bnds"), "are one late"),
    (lambda: reanalysis().sel(level=slice(100, 1)), "no level between 1000 and 100 hPa"),
    (lambda: reanalysis(["2020-01-01", "2021-01-01"]), "one time a year"),
    (lambda: reanalysis([*hours("2020-01-01", "2020-02-01", 12),
                         *hours("2020-02-01", "2020-03-01", 24)]), "different times of day")])
def test_what_may_be_wrong_draws_a_warning(tmp_path, make, doubt):
    assert doubt in forward(tmp_path, make())[1].split("warning")[1]


@pytest.mark.parametrize("operator, times", [
    ("daymean", hours("2020-01-01", "2020-03-01", 6)),
    ("monmean", [*hours("2020-01-01", "2020-01-02", 3), *hours("2020-02-01", "2020-02-02", 3)])])
def test_means_by_cdo_are_whole_though_their_bounds_are_short(tmp_path, expected, operator, times):
    reanalysis(times).to_netcdf(tmp_path / "all.nc")
    subprocess.run(["cdo", "-s", operator, "all.nc", "mean.nc"], cwd=tmp_path, check=True)
    layers, said = forward(tmp_path, (tmp_path / "mean.nc").read_bytes())
    assert_close(layers, expected)
    assert "warning" not in said


def test_a_month_with_few_times_is_left_out_or_kept_on_request(tmp_path, expected):
    model = reanalysis(hours("2020-01-01", "2020-02-01T01", 12))
    layers, said = forward(tmp_path / "a", model)
    assert "2020-02: left out, for too few times" in said and "2020-01" not in said
    assert_close(layers, expected[:, :1])
    layers, said = forward(tmp_path / "b", model, options=["--keep-thin"])
    assert "2020-02: not a monthly mean" in said
    assert_close(layers, expected)


def test_a_monthly_mean_takes_the_mean_of_an_hourly_surface(tmp_path, expected):
    surface = reanalysis(hours("2020-01-01", "2020-03-01", 12))[["skt"]]
    surface.skt[::2] -= 8
    surface.skt[1::2] += 8
    layers, said = forward(tmp_path, reanalysis().drop_vars("skt"), surface)
    assert "warning" not in said
    assert_close(layers, expected)


def test_a_few_spoilt_values_are_passed_over_with_a_warning(tmp_path, expected):
    model = reanalysis()
    model.t[1, 2, 3, :4] = 15.7
    layers, said = forward(tmp_path, model)
    assert "t has impossible values" in said
    assert_close(layers, expected, 0.1)


def test_tables_keep_the_hours_of_a_model_calendar(tmp_path):
    model = reanalysis(hours("2021-02-01", "2021-02-02", 3), step=10)
    model["skt"] = (model.skt + 9 * np.cos(model.time.dt.hour * np.pi / 12)).assign_attrs(units="K")
    time = {"units": "hours since 2021-02-30", "calendar": "360_day"}
    tables = []
    february_30 = model.assign_coords(time=("time", range(0, 24, 3), time))
    for name, dated in ("a", model), ("b", february_30):
        dated.to_netcdf(tmp_path / f"{name}.nc")
        mwcdr("tables", tmp_path / f"{name}.nc", "--instrument", "MSU", "-o", tmp_path / name)
        tables.append(xr.load_dataset(tmp_path / name / "diurnal/MSU.nc").coefficient)
    assert abs(tables[0]).max() > 0.5
    xr.testing.assert_equal(*tables)


def test_packed_columns_are_unpacked(tmp_path):
    column = xr.Dataset({
        "pressure": ("level", 100 * LEVELS, {"units": "Pa"}),
        "temperature": ("level", reanalysis().t.values[0, :, 3, 0]), "surface_pressure": 1013.,
        "skin_temperature": 295., "land_fraction": 0., "wind_speed": 10.},
        attrs={"mwcdr_content": "columns"})
    seen = []
    for encoding in {}, {"wind_speed": {"dtype": "i2", "scale_factor": 0.25, "_FillValue": -1}}:
        column.to_netcdf(tmp_path / "column.nc", encoding=encoding)
        mwcdr("run", tmp_path / "column.nc", "-s", "forward-column", "-o", tmp_path / "seen.nc")
        seen.append(float(xr.load_dataset(tmp_path / "seen.nc").TLT))
    assert seen[0] == seen[1] and 260 < seen[0] < 285
