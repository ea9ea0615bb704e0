"""Scans out of time order. test_grid.py has those that repeat, since a grid counts them."""
import numpy as np
import xarray as xr
from harness import mwcdr
from planted_swaths import scan_times, write_swath


def test_a_wild_time_costs_only_its_own_scan(tmp_path):
    times = scan_times(600, 100)
    times[10] += 500
    times[50] -= 300
    times[70] = times[69]
    swath = write_swath(tmp_path / "in.nc", times)
    done = mwcdr("run", swath, "-s", "screen", "-o", tmp_path / "out.nc")
    assert f"{swath}: dropped 3 of 100 scans" in done.stderr
    kelvin = xr.open_dataset(tmp_path / "out.nc").brightness_temperature
    assert np.flatnonzero(kelvin.isnull().all(["channel", "fov"])).tolist() == [10, 50, 70]
