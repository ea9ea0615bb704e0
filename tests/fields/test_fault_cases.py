"""The reported faults of reading fields, on their small inputs, and other groups' real files."""
import shutil
import subprocess

import netCDF4
import numpy as np
import pytest
import xarray as xr
from harness import mwcdr, sample
from planted_records import results

ERA5_TMT = [249.611, 250.531, 251.450]


def case(name):
    return sample("faults/cases/" + name)


def forward(folder, *inputs):
    said = mwcdr("forward", *inputs, "-o", folder).stderr
    return said, xr.load_dataset(folder / "TMT.nc").brightness_temperature


def global_mean(maps):
    return maps.weighted(np.cos(np.radians(maps.latitude))).mean(["latitude", "longitude"]).values


@pytest.mark.parametrize("name", [
    "forward-era5-date-axis/era5.nc", "forward-era5-expver/era5.nc",
    "forward-julian-calendar/model.nc", "forward-month-end-stamp/model.nc",
    "forward-zip-and-grib/download.nc"])
def test_layouts_of_one_atmosphere(tmp_path, name):
    _, tmt = forward(tmp_path, case(name))
    assert list(tmt.time.dt.strftime("%Y-%m")) == ["2024-01", "2024-02", "2024-03"]
    assert global_mean(tmt) == pytest.approx(ERA5_TMT, abs=1e-3)


def test_jra55_names_and_grib_give_what_era5_names_do(tmp_path):
    clean = xr.load_dataset(case("forward-cut-netcdf3/clean.nc"))
    clean[["t", "sp", "t2m"]].to_netcdf(tmp_path / "same.nc")
    xr.testing.assert_allclose(forward(tmp_path / "a", case("forward-jra55-names/jra.nc"))[1],
                               forward(tmp_path / "b", tmp_path / "same.nc")[1], atol=1e-4, rtol=0)
    clean[["t"]].to_netcdf(tmp_path / "air.nc")
    xr.testing.assert_allclose(
        forward(tmp_path / "c", case("forward-zip-and-grib/era5.grib"), "--assume-surface")[1],
        forward(tmp_path / "d", tmp_path / "air.nc", "--assume-surface")[1][:1], atol=0.01, rtol=0)


@pytest.mark.parametrize("folder, files, cause", [
    ("forward-cut-netcdf3", "t.nc surface.nc", "t.nc: is cut short"),
    ("forward-land-fraction-as-percent", "model.nc", 'sftlf is labelled "%", but reaches only 1'),
    ("forward-level-set-changes", "jan.nc feb.nc", "feb.nc at 2024-02"),
    ("forward-mean-and-snapshot", "monthly_mean.nc snapshot.nc", "a monthly mean and a single")])
def test_forward_refuses(tmp_path, folder, files, cause):
    inputs = [case(folder) / name for name in files.split()]
    assert cause in mwcdr("forward", *inputs, "-o", tmp_path / "out", status=1).stderr
    assert not list(tmp_path.rglob("*.nc"))


def test_a_month_of_one_instant_is_named(tmp_path):
    said, _ = forward(tmp_path, case("forward-month-from-one-instant/six_hourly.nc"))
    assert "warning: 2024-02: not a monthly mean, with only 1 time" in said
    assert list(xr.load_dataset(tmp_path / "TMT.nc").time_steps) == [3, 1]


def test_a_surface_without_hours_gives_no_diurnal_table(tmp_path):
    said = mwcdr("tables", *case("tables-surface-without-hours").glob("*.nc"), "--instrument",
                 "MSU", "-o", tmp_path).stderr
    assert "no diurnal table is made" in said and "surface_monthly.nc is not given at" in said
    assert [path.parent.name for path in tmp_path.rglob("*.nc")] == ["angle"]


@pytest.mark.parametrize("name", ["850hpa-as-surface", "ecmwf-grib1", "thredds-winds"])
def test_model_fields_for_hydrology(tmp_path, name):
    folder = case("hydrology-" + name)
    mwcdr("hydrology", folder / "a.l1b", "--gfs", folder / "gfs", "-o", tmp_path / "a.nc")
    with xr.open_dataset(tmp_path / "a.nc", group="Data_Fields") as fields:
        assert float(fields.TPW.mean()) == pytest.approx(65.9, abs=0.05)


def test_damaged_grib_is_named_and_the_sound_fields_serve(tmp_path):
    """The second sample is sound: only its dates differ from the file that it copies."""
    folder = case("hydrology-ecmwf-grib1")
    (tmp_path / "gfs").mkdir()
    for path in *case("damaged").glob("*.grb2"), folder / "gfs/era5.grib":
        shutil.copy(path, tmp_path / "gfs")
    said = mwcdr("hydrology", folder / "a.l1b", "--gfs", tmp_path / "gfs", "-o", tmp_path / "a.nc",
                 status=3).stderr
    assert "aborts-1.grb2: not used as model fields: is damaged" in said and "aborts-2" not in said
    assert (tmp_path / "a.nc").exists()


@pytest.mark.parametrize("name, trend", [
    ("decimal-years", 0.1448), ("iri-maps", 0.1448), ("months-since-mid-month", 0.1448),
    ("valid-range", 0.1455)])
def test_trends_of_maps(name, trend):
    found = results("trend", case(f"trend-{name}/TMT.nc"))
    assert (found["first"], found["last"]) == ("1979-01", "2008-12")
    assert found["trend"] == pytest.approx(trend, abs=5e-5)


def test_celsius_maps():
    found = results("trend", case("trend-celsius-maps/TMT_celsius.nc"), "--region", "30N-90N",
                    "--from", "1999-01", "--to", "2008-06")
    assert (found["trend"], found["stderr_ar1"]) == pytest.approx((0.2385, 0.0336), abs=5e-5)


def test_a_record_equals_its_annual_means_and_its_copy_with_a_seam(tmp_path):
    monthly = case("compare-annual-maps/monthly_TMT.nc")
    subprocess.run(["cdo", "-s", "yearmonmean", monthly, tmp_path / "weighted.nc"], check=True)
    subprocess.run(["cdo", "-s", "yearmean", monthly, tmp_path / "annual.nc"], check=True)
    found = results("compare", tmp_path / "annual.nc", monthly)
    assert found["n"] == 30 and abs(found["trend"]) < 1e-5 and found["detrended_std"] < 1e-4
    assert results("compare", monthly, tmp_path / "weighted.nc")["n"] == 30
    folder = case("compare-repeated-longitude")
    found = results("compare", folder / "seam_TMT.nc", folder / "plain_TMT.nc")
    assert (found["n"], found["trend"]) == (360, 0)


def test_two_spoilt_values_of_a_cmip6_model_are_passed_over(tmp_path):
    path = next(sample("evidence/data/cmip").glob("ta_Amon_E3SM*.nc"))
    said, tmt = forward(tmp_path, path, "--assume-surface")
    assert "ta has impossible values" in said
    assert len(tmt) == 300 and 200 < tmt.min(skipna=False) and tmt.max() < 290


def test_real_water_vapour_keeps_its_unit():
    path = sample("evidence/data/vapour/rss_ssmi_prw_v06.6-demo.nc")
    assert "in kg/m^2 per decade" in mwcdr("trend", path).stdout
    found = results("trend", path)
    # Its 17 months are too few to take the seasons out, which the slope would otherwise be.
    assert (found["first"], found["n"], found["trend"]) == ("1987-07", 17, None)
    assert found["unit"] == "kg/m^2"


def test_a_climatology_without_a_time_unit_takes_the_month_given(tmp_path):
    path = sample("rtm/data/climatology/NCEP_06_climo.nc")
    assert "--month" in mwcdr("forward", path, "-o", tmp_path, status=1).stderr
    _, tmt = forward(tmp_path, path, "--month", "1990-06")
    assert list(tmt.time.dt.strftime("%Y-%m")) == ["1990-06"] and 249 < global_mean(tmt)[0] < 253


def test_real_gfs_in_grib_equals_its_conversion_by_eccodes(tmp_path):
    gfs = sample("swath/data/gfs/gfs.t12z.pgrbf120.2p5deg.grib2")
    for name, choice in (("t", "shortName=t,typeOfLevel=isobaricInhPa"), ("sp", "shortName=sp"),
                         ("skin", "shortName=t,typeOfLevel=surface"), ("2t", "shortName=2t"),
                         ("land", "shortName=lsm/ci")):
        subprocess.run(["grib_copy", "-w", choice, gfs, tmp_path / "part"], check=True)
        subprocess.run(["grib_to_netcdf", "-D", "NC_FLOAT", "-o", tmp_path / f"{name}.nc",
                        tmp_path / "part"], check=True, capture_output=True)
    with netCDF4.Dataset(tmp_path / "skin.nc", "r+") as file:
        file.renameVariable("t", "skt")
    xr.testing.assert_allclose(forward(tmp_path / "a", gfs)[1],
                               forward(tmp_path / "b", *tmp_path.glob("*.nc"))[1],
                               atol=1e-4, rtol=0)
