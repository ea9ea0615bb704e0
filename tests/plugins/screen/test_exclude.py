"""Listed bad periods, on simulated swaths."""
import numpy as np
import pytest
import xarray as xr
from flown_swaths import flown_swath
from harness import mwcdr
from swath_runs import refusal, run_swath, seconds


@pytest.fixture
def truth():
    """One orbit, with midnight on 31 December in its middle."""
    return flown_swath(seconds("1987-01-01") - 120 * 25.6 + 1, 240)


def test_listed_bad_periods(tmp_path, truth):
    (tmp_path / "bad.csv").write_text(
        "platform,start,end,instrument,channel\n"
        "noaa-09,1986-12-30,1986-12-31,MSU,3\n"
        "NOAA-9,1987-01-01 00:10,1987-01-01T01:11:00+01:00,,\n"
        "NOAA-10,1980-01-01,1990-01-01,,\n")
    truth.to_netcdf(tmp_path / "in.nc")
    found = run_swath(tmp_path, tmp_path / "in.nc", f"exclude:periods={tmp_path}/bad.csv")
    missing = np.zeros((4, 240), bool)
    missing[2, :120] = missing[:, 144:146] = True
    assert (found.brightness_temperature.isnull().any("fov") == missing).all()
    (tmp_path / "bad.csv").write_text("platform,start,end\nNOAA-9,01/02/1987,1987-03-01\n")
    assert "line 2" in refusal(tmp_path, (tmp_path / "in.nc").read_bytes(),
                               f"exclude:periods={tmp_path}/bad.csv")


@pytest.mark.parametrize("scope", [",", "MSU,2"])
def test_a_file_within_a_bad_period_is_not_at_fault(tmp_path, truth, scope):
    truth.to_netcdf(tmp_path / "good.nc")
    truth.scan_time[:] += 5 * 86400
    truth.to_netcdf(tmp_path / "bad.nc")
    (tmp_path / "bad.csv").write_text(
        f"platform,start,end,instrument,channel\nNOAA-9,1987-01-03,1987-01-09,{scope}\n")
    mwcdr("grid", tmp_path / "good.nc", tmp_path / "bad.nc", "--bad-periods", tmp_path / "bad.csv",
          "--no-scan-checks", "--keep-thin", "--layer", "TMT", "-o", tmp_path / "out")
    grids = (tmp_path / "out").glob("*.nc")
    assert sum(int(xr.load_dataset(path)["count"].sum()) for path in grids) == 240 * 9
