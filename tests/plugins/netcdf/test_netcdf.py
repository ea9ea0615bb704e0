"""Reading and writing NetCDF."""
import subprocess

import netCDF4
import numpy as np
import pytest
import xarray as xr
from harness import files_in, mwcdr, stored_values
from planted_swaths import scan_times, write_swath


@pytest.fixture
def swath(tmp_path):
    return write_swath(tmp_path / "swath.nc", scan_times(0, 200), platform="noaa-015")


@pytest.mark.parametrize("level", [0, 1, 6])
def test_compression_takes_effect_and_changes_no_value(level, swath, tmp_path):
    mwcdr("run", swath, "-s", f"write:deflate={level}", "-o", tmp_path / "out.nc")
    with netCDF4.Dataset(tmp_path / "out.nc") as ours, netCDF4.Dataset(swath) as theirs:
        assert ours["brightness_temperature"].filters()["complevel"] == level
        assert ours.platform == "NOAA-15"
        np.testing.assert_array_equal(ours["brightness_temperature"][:],
                                      theirs["brightness_temperature"][:].astype("f4"))
    mwcdr("run", tmp_path / "out.nc", "-o", tmp_path / "again.nc")
    assert stored_values(tmp_path / "out.nc") == stored_values(tmp_path / "again.nc")


def test_cdo_and_nco_read_swaths_and_grids(swath, tmp_path):
    july = write_swath(tmp_path / "july.nc", scan_times(31 * 86400, 200))
    mwcdr("run", swath, "-o", tmp_path / "out.nc")
    mwcdr("grid", swath, july, "--keep-thin", "--layer", "TMT", "-o", tmp_path / "grids")
    mwcdr("grid", swath, july, "--keep-thin", "--layer", "TMT", "-o", tmp_path / "ours.nc")
    subprocess.run(["ncrcat", *sorted((tmp_path / "grids").glob("*.nc")), tmp_path / "nco.nc"],
                   check=True)
    ours, theirs = (xr.open_dataset(tmp_path / name) for name in ("ours.nc", "nco.nc"))
    xr.testing.assert_equal(ours, theirs)
    for name, kind in (("out.nc", "curvilinear"), ("ours.nc", "lonlat")):
        done = subprocess.run(["cdo", "-s", "sinfo", tmp_path / name], capture_output=True,
                              text=True, check=True)
        assert kind in done.stdout and "Warning" not in done.stderr


def test_swaths_for_one_file_are_joined_in_order_of_time(swath, tmp_path):
    later = write_swath(tmp_path / "a.nc", scan_times(9000, 50))
    mwcdr("run", later, swath, "-o", tmp_path / "out.nc")
    joined = xr.open_dataset(tmp_path / "out.nc")
    np.testing.assert_allclose(joined.brightness_temperature[:, 200:],
                               xr.open_dataset(later).brightness_temperature, atol=2e-5)
    other = write_swath(tmp_path / "b.nc", scan_times(0, 5), platform="NOAA-18")
    refusal = mwcdr("run", swath, other, "-o", tmp_path / "mixed" / "out.nc", status=1)
    assert "one is NOAA-15 and another NOAA-18; give -o a folder" in refusal.stderr
    assert files_in(tmp_path / "mixed") == []


@pytest.mark.parametrize("units, calendar, value, time", [
    ("days since 2011-6-1", "standard", 1.5, "2011-06-02T12:00:00Z"),
    ("hours since 2011-06-01T06:00:00+02:00", "gregorian", 0, "2011-06-01T04:00:00Z"),
    ("hours since 1-1-1 00:00:0.0", "standard", 17067072, "1948-01-01T00:00:00Z"),
    ("months since 1978-1-1 0:0:0", "standard", 13, "1979-02-01T00:00:00Z"),
    ("days since 2000-01-01", "360_day", 390, "2001-02-01T00:00:00Z"),
    ("days since 2000-01-01 00:00 UTC", "noleap", 365 * 4 + 59, "2004-03-01T00:00:00Z"),
])
def test_cf_times(units, calendar, value, time, tmp_path):
    path = write_swath(tmp_path / "in.nc", scan_times(0, 1))
    with netCDF4.Dataset(path, "a") as file:
        file["scan_time"].setncatts({"units": units, "calendar": calendar})
        file["scan_time"][0] = value
    assert f"start       {time}" in mwcdr("info", path).stdout


@pytest.mark.parametrize("spoil, cause", [
    (lambda file: file.renameVariable("height", "altitude"), "needs the variable height(scan)"),
    (lambda file: file.delncattr("platform"), "needs the attributes platform and instrument"),
    (lambda file: file["height"].setncattr("units", "K"), 'height is in "K", and must be in km'),
    (lambda file: file["scan_time"].setncattr("units", "s"), 'the time unit "s" is not like'),
    (lambda file: file.setncattr("mwcdr_format_version", 2), "has format version 2"),
])
def test_a_file_that_is_not_as_documented_is_refused(spoil, cause, swath, tmp_path):
    with netCDF4.Dataset(swath, "a") as file:
        spoil(file)
    refusal = mwcdr("run", swath, "-o", tmp_path / "out.nc", status=1).stderr
    assert f"skipped {swath}: " in refusal and cause in refusal
