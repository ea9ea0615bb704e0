"""Planted faults in times, places and heights, on simulated swaths."""
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from flown_swaths import EPOCH, element_lines, flown_swath
from harness import mwcdr, sample
from swath_runs import ORBITS, refusal, run_swath, seconds

NEW_YEAR = seconds("1987-01-01")


@pytest.fixture
def elements(tmp_path):
    (tmp_path / "tle").write_text("\n".join(["NOAA 9", *element_lines()]))
    return tmp_path / "tle"


@pytest.fixture
def truth():
    """One orbit, with midnight on 31 December in its middle."""
    return flown_swath(NEW_YEAR - 120 * 25.6 + 1, 240)


def through(folder, swath, step):
    swath.to_netcdf(folder / "in.nc")
    return run_swath(folder, folder / "in.nc", step)


def dropped(swath):
    return list(np.flatnonzero(swath.brightness_temperature.isnull().all(["channel", "fov"])))


def test_a_sound_orbit_is_left_alone(tmp_path, truth, elements):
    found = through(tmp_path, truth, f"locate:elements={elements}")
    assert "warning" not in found.stderr and not dropped(found)
    np.testing.assert_array_equal(found.scan_time, truth.scan_time)
    np.testing.assert_allclose(found.height, truth.height, atol=0.02)


def test_a_30_km_height_error_is_replaced(tmp_path, truth, elements):
    wrong = truth.assign(height=truth.height + 30, zenith_angle=truth.zenith_angle * 1.006)
    found = through(tmp_path, wrong, f"locate:elements={elements}")
    assert found.heights_replaced == 240 and not dropped(found)
    np.testing.assert_allclose(found.height, truth.height, atol=0.02)
    np.testing.assert_allclose(found.zenith_angle, truth.zenith_angle, atol=0.05)


@pytest.mark.parametrize("scans, jump", [
    (slice(100, 160), 40), (slice(0, 30), -300), (slice(120, None), -86400),
    (slice(120, None), -365 * 86400)], ids=["midway", "at start", "stale day", "stale year"])
def test_a_clock_jump_is_repaired(tmp_path, truth, elements, scans, jump):
    wrong = truth.copy(deep=True)
    wrong.scan_time[scans] += jump
    found = through(tmp_path, wrong, f"locate:elements={elements}")
    assert ("fall in 1987-01" in found.stderr) == (jump <= -86400)
    assert found.scans_retimed == len(truth.scan_time[scans]) and not dropped(found)
    np.testing.assert_allclose(found.scan_time, truth.scan_time, rtol=0, atol=0.001)


def test_wrong_places_are_dropped_and_not_taken_for_a_clock_jump(tmp_path, truth, elements):
    wrong = truth.copy(deep=True)
    for name in ("latitude", "longitude"):
        wrong[name][50:53] = truth[name][51:54].values  # 170 km along the track
        wrong[name][70, 0] = truth[name][70, 0] * 0.75 + truth[name][70, 1] * 0.25
    found = through(tmp_path, wrong, f"locate:elements={elements}")
    assert dropped(found) == [50, 51, 52, 70]
    assert (found.scans_retimed, found.scans_off_track, found.scans_mispointed) == (0, 3, 1)
    assert "3 scans are over 100 km" in found.stderr


def test_elements_far_from_the_data_are_refused(tmp_path, elements):
    flown_swath(EPOCH + 9 * 86400, 5).to_netcdf(tmp_path / "late.nc")
    late = (tmp_path / "late.nc").read_bytes()
    assert "9.0 days from the data" in refusal(tmp_path, late, f"locate:elements={elements}")
    assert not dropped(run_swath(tmp_path, late, f"locate:elements={elements},element-days=10"))


def test_the_fitted_table_mends_wrong_days_and_a_constant_error(tmp_path, elements):
    truth = flown_swath(EPOCH - 70 * 86400, 140 * 135, every=25)
    day = (truth.scan_time - truth.scan_time[0] + 43200) // 86400
    error = 8 + 30 * ((day >= 40) & (day < 55)) - 12 * (day % 17 == 3)
    wrong = truth.assign(height=(truth.height + error).round())
    wrong.to_netcdf(tmp_path / "wrong.nc")
    mwcdr("heights", tmp_path / "wrong.nc", "--elements", elements, "-o", tmp_path / "heights.csv")
    found = run_swath(tmp_path, tmp_path / "wrong.nc", f"locate:heights={tmp_path}/heights.csv")
    assert abs(found.height - truth.height).max() < 0.5


def test_real_heights_fit_the_table_and_real_scans_point_true(tmp_path):
    orbit = sample(ORBITS[0])
    mwcdr("heights", orbit, "-o", tmp_path / "heights.csv")
    sets = pd.read_csv(sample("records/data/orbits/element_sets.csv"))
    known = sets[(sets.satellite == "NOAA-15") & sets.epoch_utc.str.startswith("2011")].iloc[0]
    table = pd.read_csv(tmp_path / "heights.csv", comment="#")
    assert table["mean"].item() == pytest.approx(known.mean_height_km, abs=0.5)
    reported = run_swath(tmp_path, orbit)
    found = run_swath(tmp_path, orbit, f"locate:heights={tmp_path}/heights.csv")
    assert (found.heights_replaced, found.scans_mispointed) == (855, 0)
    assert abs(found.height - reported.height).max() < 1


def test_grid_takes_the_flags_and_splits_the_new_year(tmp_path, truth, elements):
    truth.scan_time[120:200] -= 86400
    truth.to_netcdf(tmp_path / "in.nc")
    mwcdr("grid", tmp_path / "in.nc", "--elements", elements, "--keep-thin", "--layer", "TMT",
          "-o", tmp_path / "out")
    counts = {path.name: int(xr.load_dataset(path)["count"].sum())
              for path in (tmp_path / "out").glob("*.nc")}
    assert counts == {"NOAA-9_TMT_198612.nc": 120 * 9, "NOAA-9_TMT_198701.nc": 120 * 9}
