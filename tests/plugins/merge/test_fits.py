"""Each fit returns what was planted."""
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from harness import mwcdr
from planted_grids import (COSINE, LAND, LATITUDE, SINE, TERRAIN, TREND, Satellite, add_noise,
                           blend, column, drift_orbits, error_of, global_trend, merge, months_of,
                           scene, span, trio, vary_targets)

FACTORS = [0.01, 0.035, -0.02]
OCEAN = np.array([0.04, 0.01, -0.01, -0.03, 0.005, 0.01])
OVER_LAND = np.array([0.2, -0.04, 0.03, 0.15, 0.02, -0.05])
DIURNAL = [blend(ocean, land) for ocean, land in zip(OCEAN, OVER_LAND)]


def punch_holes(satellites):
    random = np.random.default_rng(1)
    for satellite in satellites:
        satellite.temperature[random.random(satellite.temperature.shape) < 0.2] = np.nan
        satellite.temperature[:, np.abs(LATITUDE) > 82.5] = np.nan
    satellites[1].temperature[8] = np.nan


def test_target_factors(tmp_path):
    satellites = trio()
    vary_targets(satellites, FACTORS)
    punch_holes(satellites)
    record, _ = merge(tmp_path, satellites, "--fit", "target,offsets")
    assert_allclose(record.target_factor, FACTORS, atol=1e-5)
    assert np.nanmax(np.abs(error_of(record))) < 1e-3


def test_the_pull_for_tlt_matches_numpy_on_the_published_equations(tmp_path):
    satellites = trio()
    vary_targets(satellites, FACTORS)
    add_noise(satellites, 1)
    inside = COSINE[:, 0] * (np.abs(LATITUDE) < 50)
    rows, values = list(np.eye(6)[3:] * 5), [0, 0, 0]
    for i, j in [(0, 1), (0, 2), (1, 2)]:
        _, first, second = np.intersect1d(satellites[i].months, satellites[j].months,
                                          return_indices=True)
        for m, n in zip(first, second):
            rows.append(np.zeros(6))
            rows[-1][[i, j, 3 + i, 3 + j]] = (1, -1, satellites[i].target[m, 0, 0] - 285,
                                              285 - satellites[j].target[n, 0, 0])
            difference = satellites[i].temperature[m] - satellites[j].temperature[n]
            values.append(np.average(difference.mean(axis=1), weights=inside))
    for options, pull in [((), 1), (("--target-pull", 5), 5)]:
        rows[:3] = np.eye(6)[3:] * pull
        record, _ = merge(tmp_path, satellites, "--fit", "target", *options, layer="TLT")
        expected = np.linalg.lstsq(np.array(rows), values, rcond=None)[0][3:]
        assert_allclose(record.target_factor, expected, atol=2e-6)


def test_a_fixed_factor_is_kept_and_detrending_sees_past_a_drift(tmp_path):
    satellites = trio()
    vary_targets(satellites, FACTORS)
    satellites[1].temperature += 0.005 * column(range(30))
    plain, _ = merge(tmp_path, satellites, "--fit", "target", "--target-factors", "noaa10=0.01")
    assert plain.target_factor[0] == np.float32(0.01)
    assert abs(plain.target_factor[1] - FACTORS[1]) > 2e-3
    detrended, _ = merge(tmp_path, [], "--fit", "target", "--detrend")
    assert_allclose(detrended.target_factor, FACTORS, atol=1e-5)


def test_diurnal_term_is_found_and_subtracted(tmp_path):
    satellites = trio()
    drift_orbits(satellites, DIURNAL)
    punch_holes(satellites)
    record, _ = merge(tmp_path, satellites, "--fit", "diurnal")
    found = record.diurnal_coefficient[0].sel(latitude=slice(-50, 70))
    assert np.abs(found[:, 0] - OCEAN[:, None]).max() < 1e-3
    assert np.abs(found[:, 1] - OVER_LAND[:, None]).max() < 1e-3
    assert np.nanmax(np.abs(error_of(record))) < 0.01


def test_offsets_by_surface_despite_gaps_and_bands_without_land(tmp_path):
    satellites = trio()
    for satellite, ocean, land in zip(satellites, [0, 0.4, -0.3], [0, -0.2, 0.6]):
        satellite.temperature += blend(ocean, land)
    punch_holes(satellites)
    record, _ = merge(tmp_path, satellites, "--fit", "offsets")
    planted = np.array([[0, 0], [0.4, -0.2], [-0.3, 0.6]])
    assert np.abs(record.offset.values - planted[..., None]).max() < 3e-3
    assert np.nanmax(np.abs(error_of(record))) < 3e-3
    assert record.brightness_temperature[:, 0].isnull().all()


@pytest.mark.parametrize("layer, bands", [("TMT", 7), ("TLT", 5)])
def test_offsets_are_smoothed_and_version_3_takes_the_least_norm(tmp_path, layer, bands):
    satellites = trio()[:2]
    satellites[1].temperature += 0.2 * SINE + 0.7 * (np.arange(72) == 40)[:, None]
    record, _ = merge(tmp_path, satellites, "--method", "v3.2", layer=layer)
    planted = 0.2 * SINE[:, 0] + 0.7 * (np.arange(72) == 40)
    smooth = np.convolve(planted, np.ones(bands) / bands, "same")
    assert_allclose(record.offset[1, 0, 3:-3], smooth[3:-3] / 2, atol=1e-4)
    assert_allclose(record.offset[0], -record.offset[1], atol=1e-6)


def test_scene_factors(tmp_path):
    satellites, factors = trio(), [0.008, -0.006, -0.002]
    for satellite, factor in zip(satellites, factors):
        satellite.temperature += factor * scene(satellite.months)
    record, _ = merge(tmp_path, satellites, "--fit", "scene")
    assert_allclose(record.scene_factor, factors, atol=2e-5)


def test_joint_separates_what_the_published_order_confuses(tmp_path):
    satellites = trio()
    vary_targets(satellites, FACTORS)
    drift_orbits(satellites, DIURNAL)
    for satellite, offset, factor in zip(satellites, [0, 0.3, -0.4], [0.008, -0.006, -0.002]):
        satellite.temperature += offset * (1 + LAND) + factor * scene(satellite.months)
    published, _ = merge(tmp_path / "v4", satellites)
    joint, _ = merge(tmp_path / "joint", satellites, "--method", "joint")
    assert np.abs(published.target_factor - FACTORS).max() > 3e-3
    assert_allclose(joint.target_factor, FACTORS, atol=1e-4)
    assert abs(global_trend(error_of(joint), months_of(joint))) < 2e-3
    assert list(joint.stage_name.values) == ["input", "target", "diurnal", "diurnal-6h", "offsets",
                                             "scene"]
    left = np.abs(joint.pair_mean_difference).max("overlap")
    assert left[0] > 0.3 and left[-1] < 2e-3


def test_joint_removes_a_6_hour_wave_and_v4_counts_it_as_an_error(tmp_path):
    satellites = trio()
    drift_orbits(satellites, DIURNAL)
    for satellite in satellites:
        satellite.temperature += 0.1 * LAND * column(np.sin(satellite.hours * np.pi / 3 + 1))
        satellite.write(tmp_path / "grids", "TTS")
    said = mwcdr("merge", tmp_path / "grids", "--method", "v4,joint", "-o", tmp_path / "out").stdout
    assert "TTS by v4 1989-01" in said and "TTS by joint 1989-01" in said
    published, joint = (xr.load_dataset(next(tmp_path.glob(f"out/*_{version}_avrg_*")))
                        for version in ("v04r00", "joint"))
    error = [abs(global_trend(error_of(each), months_of(each))) for each in (published, joint)]
    assert error[1] < 0.002 and 0.05 < error[0] < 2 * published.trend_spread
    assert published.diurnal_6h_coefficient.isnull().all()


def test_joint_learns_from_the_nodes_what_their_mean_keeps_of_a_24_hour_wave(tmp_path):
    satellite = Satellite("SAT-X", span("1989-01", "1992-12"),
                          attributes={"branches": "ascending descending"})
    satellite.hours = np.linspace(13.5, 19, 48)
    # The local times at which an orbit of 98.7 degrees crosses each latitude, each way.
    tilt = np.radians(98.7)
    along = np.arcsin(np.clip(SINE / np.sin(tilt), -1, 1))
    nodes = [column(satellite.hours) + np.arctan2(np.cos(tilt) * np.sin(u), np.cos(u)) * 12 / np.pi
             for u in (along, np.pi - along)]
    satellite.extra = {"brightness_temperature": (
        ("time", "branch", "latitude", "longitude"),
        np.stack([satellite.temperature + LAND * np.cos((hours - 15) * np.pi / 12)
                  for hours in nodes], axis=1))}
    drift = {}
    for method in "v4", "joint":
        error = error_of(merge(tmp_path / method, [satellite], "--method", method)[0])
        drift[method] = np.abs(error[-1] - error[0])[8:64].max()
    assert drift["v4"] > 0.4 and drift["joint"] < 0.03


def test_regional_trends_are_those_of_the_trend_command(tmp_path):
    satellites = trio()
    add_noise(satellites, 4)
    for satellite in satellites:
        satellite.temperature += (LAND - SINE) * column(satellite.months / 120 - 199)
    record, _ = merge(tmp_path, satellites, "--base", "1989-1992", layer="TLT")
    regions = record.set_index(region=["region_name", "region_surface"])
    assert record.trend_region == "near-global"
    assert record.trend == regions.region_trend.sel(region=("near-global", "all"))
    assert (record.high_ground == ((TERRAIN >= 1500) & (LAND >= 0.5))).all()
    for region, surface in ("near-global", "all"), ("tropics", "land"), ("arctic", "ocean"):
        mwcdr("trend", *tmp_path.glob("out/*_avrg_*"), "--region", region, "--surface", surface,
              "--base", "1989-1992", "-o", tmp_path / "trend.csv")
        own = regions.sel(region=(region, surface))
        expected = pd.read_csv(tmp_path / "trend.csv").trend[0]
        assert own.region_trend == pytest.approx(expected, abs=1e-4)
        assert own.region_trend_low < own.region_trend < own.region_trend_high


def with_pentads(satellite, factor, offset):
    """Give it pentads whose errors the monthly maps do not show, and one spoilt, thin pentad."""
    days = np.arange(*(np.array([satellite.months[0], satellite.months[-1] + 1]) - 1970 * 12)
                     .astype("datetime64[M]").astype("datetime64[D]"))
    month = days.astype("datetime64[M]").astype(int) + 1970 * 12 - satellite.months[0]
    pentad = (days - days.astype("datetime64[Y]")).astype(int) // 5  # no leap year here
    shape = (len(satellite.months), 3, 7, 72)
    mean, target, count = np.full(shape, np.nan), np.full(shape, np.nan), np.zeros(shape, "i4")
    of_year = np.zeros((shape[0], 7), "i4")
    for m in range(shape[0]):
        for slot, number in enumerate(np.unique(pentad[month == m])):
            swing = 2 * np.sin(number * (0.5 + 10 * factor))
            spoilt = m == 9 and slot == 2
            of_year[m, slot] = number + 1
            count[m, :, slot] = (90 if spoilt else 100) * np.sum((month == m) & (pentad == number))
            mean[m, :, slot] = 250 + offset + factor * swing + 5 * spoilt
            target[m, :, slot] = 285 + swing
    axes = ("time", "surface", "pentad", "latitude")
    satellite.extra = {"pentad_mean": (axes, mean), "pentad_count": (axes, count),
                       "pentad_target_temperature": (axes, target),
                       "pentad_of_year": (("time", "pentad"), of_year)}


def test_version_2_1_fits_pentads_of_all_instruments_at_once(tmp_path):
    satellites = [Satellite("NOAA-10", span("1989-01", "1990-12")),
                  Satellite("SAT-X", span("1989-07", "1991-12"), "AMSU-A")]
    vary_targets(satellites, [0, 0])
    _, messages = merge(tmp_path, satellites, "--method", "v2.1")
    assert "monthly means, not pentads" in messages
    with_pentads(satellites[0], 0.01, 0)
    with_pentads(satellites[1], 0.03, 0.5)
    record, _ = merge(tmp_path, satellites, "--method", "v2.1")
    assert_allclose(record.target_factor, [0.01, 0.03], atol=1e-5)
    shift = np.array([0.01, 0.03]) * (record.mean_target_temperature.values - 285)
    assert_allclose(record.offset[1], 0.5 + shift[1] - shift[0], atol=1e-4)
    assert_allclose(record.pentad_ocean_mean, 250 + shift[0], atol=1e-3)


@pytest.mark.parametrize("method, layer, factor", [("v3.0", "TMT", 0), ("v3.2", "TLT", 0.004),
                                                   ("v3.0", "TLS", np.nan)])
def test_version_3_fixes_the_factor_of_noaa_15(tmp_path, method, layer, factor):
    satellites = [Satellite("NOAA-15", span("2000-01", "2001-12"), "AMSU-A")]
    vary_targets(satellites, [np.nan_to_num(factor)])
    record, _ = merge(tmp_path, satellites, "--method", method, layer=layer)
    assert_allclose(record.target_factor, [factor])
    assert np.abs(error_of(record)).max() < 1e-4
    assert record.trend == pytest.approx(TREND * 0.75, abs=2e-3)  # of two years' anomalies
