"""Error estimates, realisations and the warning of drift."""
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from planted_grids import (Satellite, add_noise, column, global_trend, merge, months_of, span, trio,
                           vary_targets)


def test_errors_match_theory(tmp_path):
    satellites = [Satellite(name, span("1987-01", "1991-08")) for name in ["NOAA-10", "SAT-X"]]
    satellites[0].target = None
    vary_targets(satellites[1:], [0.02])
    noise = np.random.default_rng(3).normal(0, 0.03, 56)
    satellites[1].temperature += column(noise)
    record, _ = merge(tmp_path, satellites, "--fit", "target,offsets")
    # A straight line through 56 points. A hundred draws give an error to 7%.
    assert record.target_factor_error[1] == pytest.approx(
        noise.std() / satellites[1].target.std() / 56 ** 0.5, rel=0.25)
    assert_allclose(record.offset_error[1], noise.std() / 56 ** 0.5, rtol=0.25)


def test_realisations_have_the_stated_trends_for_any_number_of_jobs(tmp_path):
    satellites = trio()
    vary_targets(satellites, [0.01, 0.03, -0.02])
    add_noise(satellites, 1)
    record, _ = merge(tmp_path, satellites, "--ensemble", 3, "--seed", 5, "-j", 1)
    paths = sorted(tmp_path.glob("out/ensemble/*.nc"))
    trends = [global_trend(xr.load_dataset(path).brightness_temperature.values.astype(float),
                           months_of(record)) for path in paths]
    assert_allclose(trends, record.realisation_trend[:3], atol=2e-4)
    assert record.trend_spread > 0.01
    assert record.trend_spread == pytest.approx(record.realisation_trend.std(), rel=0.05)
    assert record.trend_variance_share.sum() == pytest.approx(1, abs=1e-4)
    assert merge(tmp_path, [], "--seed", 5, "-j", 3)[0].equals(record)
    assert merge(tmp_path, [], "--seed", 6)[0].trend_spread != record.trend_spread


def test_a_diurnal_adjustment_that_no_overlap_can_check_is_scaled(tmp_path):
    satellites = [Satellite(name, span("1987-01", "1990-12")) for name in ["NOAA-10", "SAT-X"]]
    adjustment = np.zeros((48, 2, 72, 144), "f4") + np.arange(48)[:, None, None, None] / 120
    for satellite in satellites:
        satellite.extra = {
            "diurnal_adjustment": (("time", "branch", "latitude", "longitude"), adjustment)}
    record, _ = merge(tmp_path, satellites, "--diurnal-error", 0.1)
    assert record.trend_spread == pytest.approx(0.1, rel=0.25)
    largest = record.trend_variance_share.values.argmax()
    assert record.source_name[largest] == "model diurnal adjustment"


def test_a_drifting_satellite_is_named(tmp_path):
    satellites = [Satellite(name, span("2001-01", "2004-12"), "AMSU-A")
                  for name in ["NOAA-15", "NOAA-16", "SAT-X"]]
    vary_targets(satellites, [0.01, 0.02, 0])
    add_noise(satellites, 2, 0.01)
    assert "drifts" not in merge(tmp_path, satellites, "--all-months")[1]
    satellites[1].temperature -= 0.3 * column(range(48)) / 120
    record, messages = merge(tmp_path, satellites, "--all-months")
    assert "NOAA-16 (2001-01 to 2004-12) drifts" in messages
    assert "NOAA-15" not in record.note_merge_drift
    assert record.drift[1] == pytest.approx(-0.3, abs=0.06)
