"""What trend, compare and report make of maps: units, periods, axes and size."""
import resource
import subprocess

import netCDF4
import numpy as np
import pytest
import xarray as xr
from grib_files import grib_message
from harness import mwcdr
from planted_records import results

MONTHS = np.arange("1990-01", "2000-01", dtype="M8[M]")
LATITUDE, LONGITUDE = np.arange(-75., 90, 30), np.arange(0., 360, 60)


def record(seasons=8.0, mean=250.0, name="tmt", units="K"):
    time = np.arange(len(MONTHS))[:, None, None]
    noise = np.random.default_rng(1).normal(0, 0.1, (len(MONTHS), 6, 6))
    values = mean + seasons * np.sin(time * np.pi / 6) + time / 600 * (1 + LATITUDE[:, None] / 90)
    return xr.Dataset({name: (("time", "latitude", "longitude"), values + noise, {"units": units})},
                      {"time": MONTHS.astype("M8[ns]"), "latitude": LATITUDE,
                       "longitude": LONGITUDE})


def saved(dataset, path):
    dataset.to_netcdf(path)
    return path


def means(dataset, months, skip=0, bounded=True):
    """Means over so many months, each stamped at its start."""
    count = (len(MONTHS) - skip) // months
    edges = (MONTHS[0] + skip + months * np.arange(count + 1)).astype("M8[D]").astype(float)
    coarse = dataset.isel(time=slice(skip, skip + count * months)).coarsen(time=months).mean()
    time = {"units": "days since 1970-01-01", **({"bounds": "edges"} if bounded else {})}
    coarse = coarse.assign_coords(time=("time", edges[:-1], time))
    bounds = {"edges": (("time", "nv"), np.c_[edges[:-1], edges[1:]])}
    return coarse.assign(bounds if bounded else {})


@pytest.mark.parametrize("name", ["tmt", "brightness_temperature"])
@pytest.mark.parametrize("units, scale, zero", [
    ("degC", 1, 273.15), ("degrees C", 1, 273.15), ("degF", 1.8, 255.372), ("degrees K", 1, 0),
    ("mK", 1000, 0)])
def test_any_scale_of_temperature_gives_kelvin(tmp_path, name, units, scale, zero):
    for kind, kelvin in ("absolute", record(name=name)), ("anomaly", record(0, 0, name)):
        other = kelvin.assign({name: ((kelvin[name] - zero * (kind == "absolute")) * scale)})
        other[name].attrs["units"] = units
        rows = results("trend", saved(kelvin, tmp_path / "a.nc"), saved(other, tmp_path / "b.nc"))
        first, second = rows["trends"]
        assert first["base"] == second["base"] and bool(first["base"]) == (kind == "absolute")
        assert (second["trend"], second["stderr_ar1"]) == pytest.approx(
            (first["trend"], first["stderr_ar1"]), abs=2e-5)


def test_another_quantity_keeps_its_unit_and_all_its_values(tmp_path):
    kelvin = saved(record(), tmp_path / "kelvin.nc")
    pressure = saved(record(mean=1000, name="psl", units="hPa"), tmp_path / "psl.nc")
    found = results("trend", pressure, "-o", tmp_path / "out")
    assert found["unit"] == "hPa" and "K/decade" not in mwcdr("trend", pressure).stdout
    assert found["trend"] == pytest.approx(results("trend", kelvin)["trend"], abs=1e-4)
    assert xr.load_dataset(tmp_path / "out/psl_trend.nc").trend.units == "(hPa)/(10 year)"
    again = results("trend", tmp_path / "out/psl_anomalies.nc")
    assert (again["unit"], again["trend"]) == ("hPa", pytest.approx(found["trend"], abs=1e-6))
    assert "psl.nc is in hPa, and kelvin.nc in K" in mwcdr("compare", pressure, kelvin,
                                                           status=1).stderr


@pytest.mark.parametrize("bounded", [True, False])
def test_annual_maps_are_compared_with_annual_means(tmp_path, bounded):
    monthly = saved(record(), tmp_path / "monthly.nc")
    annual = saved(means(record(), 12, bounded=bounded), tmp_path / "annual.nc")
    found = results("compare", annual, monthly, "-o", tmp_path / "out")
    assert (found["n"], found["first"]) == (10, "1990") and found["detrended_std"] < 1e-4
    assert results("trend", tmp_path / "out/difference_anomalies.nc")["first"] == "1990"
    areas = np.cos(np.radians(record().latitude))
    series = record().tmt.weighted(areas).mean(["latitude", "longitude"])
    series.to_series().to_csv(tmp_path / "series.csv")
    assert results("compare", annual, tmp_path / "series.csv")["detrended_std"] < 1e-4


def test_other_periods_are_not_compared_with_months(tmp_path):
    monthly = saved(record(), tmp_path / "monthly.nc")
    for months, skip in (3, 2), (12, 6):
        other = saved(means(record(), months, skip), tmp_path / "other.nc")
        assert f"other.nc holds means over {months} months" in mwcdr(
            "compare", other, monthly, status=1).stderr


def test_a_part_year_among_years_is_left_out(tmp_path):
    path = saved(record().isel(time=slice(None, -6)), tmp_path / "monthly.nc")
    subprocess.run(["cdo", "-s", "yearmean", path, tmp_path / "annual.nc"], check=True,
                   capture_output=True)
    assert "left out, as means over less time" in mwcdr("trend", tmp_path / "annual.nc").stderr
    assert results("trend", tmp_path / "annual.nc")["last"] == "1998"


def test_a_part_month_is_left_out_and_running_means_are_read(tmp_path):
    months = means(record(0, 0), 1)
    months.edges[-1, 1] = months.edges[-1, 0] + 3
    assert results("trend", saved(months, tmp_path / "a.nc"))["last"] == "1999-11"
    subprocess.run(["cdo", "-s", "runmean,13", saved(record(0, 0), tmp_path / "b.nc"),
                    tmp_path / "running.nc"], check=True)
    found = results("trend", tmp_path / "running.nc")
    assert (found["n"], found["trend"]) == (108, pytest.approx(0.2, abs=0.01))


def test_one_month_of_each_year_is_no_annual_mean(tmp_path):
    monthly = saved(record(0, 0), tmp_path / "monthly.nc")
    septembers = saved(record(0, 0).isel(time=slice(8, None, 12)), tmp_path / "septembers.nc")
    done = mwcdr("compare", septembers, monthly, "--show", "series", "--csv")
    assert "is taken for monthly means" in done.stderr and "1990-09,0.000000," in done.stdout


def test_a_record_stamped_at_the_end_of_each_month(tmp_path):
    late = means(record(name="brightness_temperature"), 1)
    late = late.assign_coords(time=("time", late.edges.values[:, 1], late.time.attrs))
    found = results("compare", saved(late, tmp_path / "a.nc"), saved(record(), tmp_path / "b.nc"))
    assert (found["first"], found["n"]) == ("1990-01", 120) and found["detrended_std"] < 1e-4


def test_the_bounds_of_latitudes_give_the_areas_and_a_seam_counts_once(tmp_path):
    edges = np.array([-90., -50, -40, 0, 20, 70, 90])
    maps = record(0, 0)
    areas = np.diff(np.sin(np.radians(edges)))
    series = np.average(maps.tmt.mean("longitude"), axis=1, weights=areas)
    seam = maps.isel(longitude=[0]).assign_coords(longitude=[359.99998])
    maps = xr.concat([maps, seam], "longitude")
    maps["edges"] = ("latitude", "nv"), np.c_[edges[:-1], edges[1:]]
    maps.latitude.attrs["bounds"] = "edges"
    assert results("trend", saved(maps, tmp_path / "a.nc"))["trend"] == pytest.approx(
        120 * np.polyfit(range(120), series, 1)[0], abs=2e-6)


def test_maps_in_grib(tmp_path):
    (tmp_path / "a.grib").write_bytes(b"".join(
        grib_message("2t", values, LATITUDE, LONGITUDE, month, edition=1)
        for month, values in zip(MONTHS, record().tmt.values)))
    found = results("compare", tmp_path / "a.grib", saved(record(), tmp_path / "b.nc"))
    assert found["n"] == 120 and found["detrended_std"] < 1e-4


@pytest.mark.parametrize("form", ["grb", "grb2"])
def test_a_gaussian_grid_in_grib_reads_as_in_netcdf(tmp_path, form):
    """The NetCDF file is made from the GRIB file, so that the packing does not count."""
    grib, netcdf = tmp_path / "gaussian.grib", tmp_path / "gaussian.nc"
    plain = record()
    plain.latitude.attrs["units"], plain.longitude.attrs["units"] = "degrees_north", "degrees_east"
    subprocess.run(["cdo", "-s", "-f", form, "-b", "24", "remapbil,n16", "-setname,2t",
                    saved(plain, tmp_path / "plain.nc"), grib], check=True)
    subprocess.run(["cdo", "-s", "-f", "nc", "-b", "F32", "setunit,K", grib, netcdf], check=True)
    for path in (grib, netcdf):
        mwcdr("run", path, "-s", "maps:any", "-o", f"{path}.read.nc")
    ours, theirs = (xr.load_dataset(f"{path}.read.nc").brightness_temperature
                    for path in (grib, netcdf))
    assert ours.shape == (120, 32, 64) and ours.count() > 0
    gaussian = np.degrees(np.arcsin(np.polynomial.legendre.leggauss(32)[0]))
    np.testing.assert_allclose(np.sort(ours.latitude), gaussian, rtol=0, atol=1e-3)
    xr.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-3)
    trends = [results("trend", path)["trend"] for path in (grib, netcdf)]
    assert trends[0] == pytest.approx(trends[1], abs=1e-6)


@pytest.mark.parametrize("change", [
    lambda maps: maps.assign_attrs(valid_range=[150., 350.]),
    lambda maps: (maps - 273.15).assign_attrs(units="degC"),
    lambda maps: maps.transpose("latitude", "time", "longitude")], ids=["range", "unit", "axes"])
def test_a_record_keeps_its_other_variables_whatever_its_maps_need(tmp_path, change):
    given = record(name="brightness_temperature").assign(
        used=(("satellite", "time"), np.arange(240, dtype="i4").reshape(2, 120)),
        land=(("latitude", "longitude"), np.eye(6), {"long_name": "land fraction"}))
    changed = given.assign(brightness_temperature=change(given.brightness_temperature))
    changed.attrs["mwcdr_content"] = "record"
    mwcdr("run", saved(changed, tmp_path / "in.nc"), "-o", tmp_path / "out.nc")
    written = xr.load_dataset(tmp_path / "out.nc")
    xr.testing.assert_allclose(written[list(given)], given, rtol=0, atol=1e-4)
    assert written.land.long_name == "land fraction"


def test_each_piece_of_a_long_record_has_its_share_of_the_other_variables(tmp_path):
    maps = (("time", "latitude", "longitude"), np.zeros((120, 360, 400), "i1"))
    used = np.arange(240, dtype="i4").reshape(2, 120)
    given = xr.Dataset({"brightness_temperature": maps, "used": (("satellite", "time"), used)}, {
        "time": MONTHS.astype("M8[ns]"), "latitude": np.arange(-89.75, 90, 0.5),
        "longitude": np.arange(400) * 0.9})
    mwcdr("run", saved(given, tmp_path / "in.nc"), "-s", f"write:to={tmp_path}/pieces", "-s",
          "report", "-o", tmp_path / "page.html")
    pieces = [xr.load_dataset(tmp_path / "pieces" / name).used for name in ("in.nc", "in+2.nc")]
    np.testing.assert_array_equal(xr.concat(pieces, "time"), used)


def memory_cap(megabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20,) * 2)


@pytest.mark.no_sanitizer
def test_a_long_fine_record_passes_through_in_pieces(tmp_path):
    """Its 560 MB of maps do not fit under the cap. benchmarks/fine_maps.py has the full size."""
    rates = np.linspace(0, 0.4, 361)[:, None] * np.ones(720)
    with netCDF4.Dataset(path := tmp_path / "TMT.nc", "w", format="NETCDF3_64BIT_OFFSET") as file:
        for name, values in (("time", range(540)), ("latitude", np.linspace(-90, 90, 361)),
                             ("longitude", np.arange(720) / 2)):
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", name)[:] = values
        file["time"].units = "months since 1979-01-01"
        maps = file.createVariable("brightness_temperature", "f4", tuple(file.dimensions))
        for month in range(540):
            maps[month] = rates * month / 120
    capped = {"preexec_fn": memory_cap(500)}
    mwcdr("trend", path, "-j", 1, "-o", tmp_path / "out", **capped)
    np.testing.assert_allclose(xr.load_dataset(tmp_path / "out/TMT_trend.nc").trend, rates,
                               atol=1e-6)
    with xr.open_dataset(tmp_path / "out/TMT_anomalies.nc") as written:
        assert str(written.time.values[-1])[:7] == "2023-12" and "mwcdr trend" in written.history
        np.testing.assert_allclose(written.brightness_temperature[-1], rates * 539 / 120, atol=1e-6)
    mwcdr("report", path, "-j", 1, "-o", tmp_path / "report.html", **capped)
    assert "0.200" in (tmp_path / "report.html").read_text()
    path.unlink()


@pytest.mark.no_sanitizer
@pytest.mark.parametrize("command, name", [
    ("forward", "t"), ("trend", "t"), ("trend", "brightness_temperature")])
@pytest.mark.parametrize("shape", [(200_000_000, 2, 2), (1, 20000, 40000)])
def test_a_huge_axis_or_grid_is_refused_before_it_is_read(tmp_path, command, name, shape):
    with netCDF4.Dataset(tmp_path / "huge.nc", "w") as file:
        axes = ["time", "level", "latitude", "longitude"]
        for axis, length, units in zip(axes, (shape[0], 1, *shape[1:]), (
                "days since 2000-01-01", "hPa", "degrees_north", "degrees_east")):
            file.createDimension(axis, length)
            file.createVariable(axis, "f8", axis, chunksizes=[1]).units = units
            file[axis][:min(length, 2)] = 1
        dimensions = axes if command == "forward" else [axes[0], *axes[2:]]
        file.createVariable(name, "f4", dimensions, chunksizes=[1] * len(dimensions)).units = "K"
    said = mwcdr(command, tmp_path / "huge.nc", "-j", 1, "-o", tmp_path / "out", status=1,
                 preexec_fn=memory_cap(500)).stderr
    assert "huge.nc" in said and "over the limit" in said
