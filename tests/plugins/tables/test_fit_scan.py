"""Injected roll and view offsets are found in grids, and then removed."""
import csv

import numpy as np
import pytest
import xarray as xr
from harness import mwcdr
from simulated import GRID_STEPS, area_mean, simulate


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_a_planted_roll_comes_back_and_is_removed(tmp_path):
    def left_less_right(name, roll, angle="angle"):
        simulate(tmp_path / name, angle, "diurnal", *GRID_STEPS, days=10, roll=roll)
        tlt = xr.load_dataset(tmp_path / name / "NOAA-14_TLT_200307.nc").brightness_temperature
        return area_mean((tlt[0, 0] - tlt[0, 1]).sel(latitude=slice(-50, 50)))
    asymmetry = {}
    for roll in 0, -1, 1:
        asymmetry[roll] = left_less_right(f"roll{roll}", roll)
        said = mwcdr("fit-scan", tmp_path / f"roll{roll}", "-o", tmp_path / "fit").stdout
        (row,) = rows(tmp_path / "fit/roll.csv")
        assert (row["platform"], row["month"]) == ("NOAA-14", "2003-07") and "NOAA-14" in said
        assert float(row["roll_deg"]) == pytest.approx(roll, abs=0.05)
    corrected = left_less_right("again", 1, f"angle:scan-corrections={tmp_path / 'fit'}")
    assert abs(asymmetry[1] - asymmetry[0]) > 2 and abs(corrected - asymmetry[0]) < 0.2
    assert "corrected already" in mwcdr("fit-scan", tmp_path / "again", "-o", tmp_path / "no",
                                        status=1).stderr


def test_view_offsets_come_back_and_flatten_the_scan(tmp_path):
    def fitted(name, **options):
        simulate(tmp_path / name, "angle", "diurnal", *GRID_STEPS, satellites="NOAA-15", days=10,
                 footprints=60000, **options)
        mwcdr("fit-scan", tmp_path / name, "-o", tmp_path / f"{name}-fit")
        offsets = rows(tmp_path / f"{name}-fit/view_offsets.csv")
        return np.array([float(row["offset_k"]) for row in offsets]).reshape(3, 30)
    # A flawless instrument has offsets too: its spillover, and the error of the angle table.
    change = fitted("flawed") - fitted("perfect", perfect="true")
    simulate(tmp_path, satellites="NOAA-15", make="truth")
    planted = xr.load_dataset(tmp_path / "truth/planted.nc").view_error.values[0]
    assert np.ptp(planted) > 0.7 and abs(change + planted).max() < 0.01

    swath = simulate(tmp_path / "flat.nc", f"angle:to=nadir,scan-corrections={tmp_path}/flawed-fit",
                     "diurnal", satellites="NOAA-15", days=4, footprints=60000, seed=2)
    tropics = swath.brightness_temperature.where(abs(swath.latitude) < 25).sel(channel=[5, 7, 9])
    assert np.ptp(tropics.mean("scan").values[:, 3:27], axis=1).max() < 0.3


@pytest.mark.parametrize("text, cause", [
    ("platform,channel,view,offset_k\nNOAA-14,2,1,0.1\n", "each view from 1 to 11"),
    ("platform,month,roll_deg\nNOAA-14,July,1\n", "line 2"),
    ("platform,month,roll_deg\nNOAA-14,2003-07,\n", "must be a number"),
    ("platform,month,roll_deg\nNOAA-14,2003-07,1\nNOAA-14,2003-07,2\n", "line 3"),
    ("platform,month,tilt\nNOAA-14,2003-07,1\n", "roll_deg")])
def test_a_bad_table_of_corrections_is_named(tmp_path, text, cause):
    (tmp_path / "mine.csv").write_text(text)
    said = mwcdr("run", "-s", "simulate:satellites=NOAA-14,from=2003-07,to=2003-07,days=1",
                 "-s", f"angle:scan-corrections={tmp_path}/mine.csv", "-s", "layer:layer=TLS",
                 "-s", "grid", "-o", tmp_path / "out", status=1).stderr
    assert "mine.csv" in said and cause in said
