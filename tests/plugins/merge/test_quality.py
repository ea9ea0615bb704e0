"""Bad months, part-months, drifts and gap fillers: each is named, and does not reach the record."""
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from planted_grids import (SINE, Satellite, add_noise, column, error_of, global_trend, merge,
                           months_of, span, trio, truth, vary_targets)

OFFSETS = "--fit", "offsets", "--draws", 0


def with_weather(satellites, seed=1, size=0.06):
    """Give all the same month-to-month changes of the global mean, and each its own noise."""
    steps = np.random.default_rng(seed).normal(0, size, 3000 * 12)
    weather = np.convolve(steps, 0.8 ** np.arange(20), "same")
    for satellite in satellites:
        satellite.temperature = satellite.temperature + column(weather[satellite.months])
    add_noise(satellites, seed, 0.01)
    return satellites


def findings(folder, check):
    table = pd.read_csv(folder / "out/quality.csv", keep_default_na=False)
    return [(row.platform, row.first, row.last, row.action)
            for row in table[table.check == check].itertuples()]


def change(record, clean):
    """Return the largest change of a month's global mean, apart from a constant."""
    return np.ptp((record.brightness_temperature - clean.brightness_temperature).mean(
        ["latitude", "longitude"]).values)


def spoil(satellite, month, kelvin):
    satellite.temperature[satellite.months == span(month, month)[0]] += kelvin


@pytest.mark.parametrize("method, kelvin", [("v4", 2), ("joint", -0.4)])
def test_a_bad_month_is_named_and_left_out(tmp_path, method, kelvin):
    satellites = with_weather(trio())
    vary_targets(satellites, [0.01, 0.03, -0.02])
    options = "--method", method, "--draws", 0
    clean, said = merge(tmp_path / "clean", satellites, *options)
    assert "warning" not in said
    spoil(satellites[1], "1990-02", kelvin)
    record, said = merge(tmp_path, satellites, *options)
    assert "warning: TMT: NOAA-11 1990-02 left out: an outlier" in said
    assert findings(tmp_path, "outlier") == [("NOAA-11", "1990-02", "1990-02", "drop")]
    assert change(record, clean) < 0.03

    (tmp_path / "out/quality.csv").rename(tmp_path / "rows.csv")
    again, _ = merge(tmp_path, [], *options, "--no-outlier-check",
                     "--months", tmp_path / "rows.csv")
    assert change(again, record) < 1e-3
    unchecked, said = merge(tmp_path, [], *options, "--no-outlier-check", "--allow-short-overlaps")
    assert "outlier" not in said and change(unchecked, clean) > 0.15


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("first, month", [("1988-11", "1988-12"), ("1988-11", "1988-11"),
                                          ("1988-10", "1988-11")])
def test_in_a_short_overlap_its_own_series_tells_which_side_is_wrong(tmp_path, side, first, month):
    satellites = with_weather([Satellite("SAT-X", span("1987-01", "1988-12")),
                               Satellite("SAT-Y", span(first, "1990-12"))])
    satellites[1].temperature += 0.7
    clean, _ = merge(tmp_path / "clean", satellites, *OFFSETS)
    spoil(satellites[side], month, 0.6)
    record, _ = merge(tmp_path, satellites, *OFFSETS)
    assert findings(tmp_path, "outlier") == [(satellites[side].platform, month, month, "drop")]
    assert change(record, clean) < 0.03


@pytest.mark.parametrize("first, bad", [("1988-10", ("1988-11", "1988-12")),
                                        ("1987-10", ("1988-05", "1988-07")),
                                        ("1987-10", ("1987-10", "1988-06"))])
@pytest.mark.parametrize("side", [0, 1])
def test_a_run_of_bad_months_goes_and_its_neighbours_stay(tmp_path, side, first, bad):
    satellites = with_weather([Satellite("SAT-X", span("1986-01", "1988-12")),
                               Satellite("SAT-Y", span(first, "1990-12"))])
    satellites[side].temperature[np.isin(satellites[side].months, span(*bad))] += 0.6
    merge(tmp_path, satellites, *OFFSETS)
    assert findings(tmp_path, "outlier") == [(satellites[side].platform, *bad, "drop")]


def test_a_month_that_is_bad_at_the_poles_alone(tmp_path):
    satellites = with_weather(trio())
    clean, _ = merge(tmp_path / "clean", satellites, *OFFSETS)
    spoil(satellites[1], "1990-09", 3 * (SINE > 0.8))
    record, said = merge(tmp_path, satellites, *OFFSETS)
    assert "NOAA-11 1990-09 left out: an outlier poleward of 50 degrees" in said
    assert change(record, clean) < 0.02


def test_where_the_weather_hides_the_side_the_month_leaves_the_fits(tmp_path):
    satellites = with_weather(trio(), size=1)
    clean, _ = merge(tmp_path / "clean", satellites, *OFFSETS)
    spoil(satellites[0], "1990-02", 0.3)
    record, said = merge(tmp_path, satellites, *OFFSETS)
    assert "left out of the fits" in said
    assert findings(tmp_path, "outlier") == [(name, "1990-02", "1990-02", "doubt")
                                             for name in ("NOAA-10", "NOAA-11")]
    assert_allclose(record.offset, clean.offset, atol=0.01)


def test_a_spike_that_no_other_satellite_can_check_is_doubted(tmp_path):
    satellites = with_weather(trio())
    spoil(satellites[2], "1992-05", 1)
    merge(tmp_path, satellites, *OFFSETS)
    assert findings(tmp_path, "outlier") == [("SAT-X", "1992-05", "1992-05", "doubt")]


def by_days(satellite, daily, lacking=()):
    """Make its months, pentads and mean dates from zonal values for each day of a common year."""
    days = np.arange("1989-01-01", "1990-01-01", dtype="datetime64[D]")
    month_of_day = days.astype("datetime64[M]").astype(int) % 12
    shape = (len(satellite.months), 3, 7, 72)
    mean, count = np.full(shape, np.nan), np.zeros(shape, "i4")
    of_year, dates = np.zeros((shape[0], 7), "i4"), []
    for i, month in enumerate(satellite.months):
        whole = np.flatnonzero(month_of_day == month % 12)
        seen = np.setdiff1d(whole, lacking) if month // 12 == 1990 else whole
        satellite.temperature[i] = daily(month // 12)[seen].mean(0)[:, None]
        satellite.count[i] = 4 * len(seen)
        dates.append(seen.mean() + 0.5 - whole[0])
        for slot, pentad in enumerate(np.unique(whole // 5)):
            of_year[i, slot], part = pentad + 1, seen[seen // 5 == pentad]
            if len(part):
                mean[i, :2, slot], count[i, :2, slot] = daily(month // 12)[part].mean(0), len(part)
    axes = ("time", "surface", "pentad", "latitude")
    satellite.extra = {"pentad_mean": (axes, mean), "pentad_count": (axes, count),
                       "pentad_of_year": (("time", "pentad"), of_year),
                       "mean_day": (("time",), np.array(dates))}


@pytest.mark.parametrize("has_guide", [False, True])
def test_a_part_month_is_referred_to_the_whole_month(tmp_path, has_guide):
    def daily(year):
        kelvin = 250 - 8 * SINE[:, 0] * np.cos(2 * np.pi * np.arange(365)[:, None] / 365)
        kelvin[110:120] += 1.5 * (year == 1990 and has_guide)  # a warm spell, 21 to 30 April
        return kelvin
    satellites = [Satellite(name, span("1989-01", "1991-12"))
                  for name in ["SAT-X", "SAT-Y"][:1 + has_guide]]
    for satellite, lacking in zip(satellites, [range(107, 120), ()]):
        by_days(satellite, daily, lacking)

    def april_error(*options):
        record, _ = merge(tmp_path, satellites, "--fit", "none", "--draws", 0, *options)
        return np.abs(record.brightness_temperature[15, :, 0] - daily(1990)[90:120].mean(0)).max()
    assert april_error("--no-mid-month", "--no-outlier-check") > 0.6
    assert april_error() < 0.05
    assert findings(tmp_path, "part-month") == [("SAT-X", "1990-04", "1990-04", "repair")]


def test_a_gap_in_mid_month_that_nothing_can_fill_is_doubted(tmp_path):
    satellite = Satellite("SAT-X", span("1989-01", "1991-12"))
    by_days(satellite, lambda year: np.full((365, 72), 250.0), range(100, 110))
    merge(tmp_path, [satellite], "--fit", "none", "--draws", 0)
    assert findings(tmp_path, "part-month") == [("SAT-X", "1990-04", "1990-04", "doubt")]


def two_families():
    satellites = [Satellite("SAT-A", span("1991-01", "1996-12")),
                  Satellite("SAT-B", span("1993-01", "2002-12")),
                  Satellite("SAT-C", span("1997-01", "2004-12"), "AMSU-A"),
                  Satellite("SAT-D", span("2000-01", "2004-12"), "AMSU-A")]
    add_noise(satellites, 3, 0.005)
    return satellites


@pytest.mark.parametrize("method, action", [("v4", "doubt"), ("joint", "repair")])
def test_a_drift_within_an_overlap_is_named_and_joint_removes_it(tmp_path, method, action):
    satellites = two_families()
    options = "--method", method, "--draws", 40
    clean, said = merge(tmp_path / "clean", satellites, *options)
    assert "warning" not in said and abs(clean.family_difference_trend[1]) < 0.02
    satellites[1].temperature += 0.2 * column(np.maximum(satellites[1].months - 1997 * 12, 0)) / 120
    record, said = merge(tmp_path, satellites, *options)
    assert "SAT-B (1997-01 to 2002-12) drifts against the other satellites by +0.2" in said.replace(
        "+0.19", "+0.2")
    assert findings(tmp_path, "drift") == [("SAT-B", "1997-01", "2002-12", action)]
    error = global_trend(error_of(record), months_of(record))
    assert float(record.family_difference_trend[1]) == pytest.approx(
        0.2 if method == "v4" else 0, abs=0.02)
    assert abs(error) < 0.01 if method == "joint" else 0.05 < error < 2 * record.trend_spread


@pytest.mark.parametrize("method, action", [("v4", "doubt"), ("joint", "repair")])
def test_a_lasting_step_is_named_and_joint_removes_it(tmp_path, method, action):
    satellites = two_families()
    satellites[1].temperature[satellites[1].months >= 2001 * 12] += 0.3
    record, _ = merge(tmp_path, satellites, "--method", method, "--draws", 40)
    assert findings(tmp_path, "shift") == [("SAT-B", "2001-01", "2002-12", action)]
    assert not findings(tmp_path, "outlier") + findings(tmp_path, "drift")
    error = global_trend(error_of(record), months_of(record))
    assert abs(error) < 0.01 if method == "joint" else 0.05 < error < 2 * record.trend_spread


def test_families_that_part_are_named_though_a_diurnal_error_could_explain_it(tmp_path):
    satellites = two_families()[:3]
    late = np.maximum(satellites[1].months - 1997 * 12, 0)
    satellites[1].hours = 14 + late / 18
    satellites[1].temperature += 0.2 * column(late) / 120
    _, said = merge(tmp_path, satellites, "--fit", "offsets", "--draws", 0)
    assert "in 1997-01 to 2002-12, SAT-B drifts against SAT-C by +0." in said
    assert [row[0] for row in findings(tmp_path, "drift")] == ["SAT-B", "SAT-C"]


def test_a_gap_filler_changes_nothing_but_the_gap(tmp_path):
    satellites = [Satellite("NOAA-15", span("2001-01", "2007-12"), "AMSU-A"),
                  Satellite("NOAA-18", span("2005-06", "2008-12"), "AMSU-A"),
                  Satellite("NOAA-16", span("2001-01", "2008-12"), "AMSU-A")]
    satellites[0] = Satellite("NOAA-15", np.delete(satellites[0].months, 30), "AMSU-A")
    vary_targets(satellites, [0.01, 0.02, 0])
    satellites[2].temperature += 0.5 - 0.3 * column(range(96)) / 120
    without, _ = merge(tmp_path / "without", satellites[:2], "--method", "joint", "--draws", 40)
    record, _ = merge(tmp_path, satellites, "--method", "joint", "--draws", 40)
    assert_allclose(record.target_factor[:2], without.target_factor, atol=1e-6)
    difference = (record.brightness_temperature - without.brightness_temperature).values
    assert np.isnan(difference[30]).all() and np.nanmax(np.abs(difference)) < 1e-4
    error = record.brightness_temperature.values - truth(months_of(record))
    assert abs(error[30] - error[29]).max() < 0.04
    assert ("NOAA-16", "2003-07", "2003-07", "doubt") in findings(tmp_path, "gap")


def test_a_gap_filler_enters_the_fits_if_nothing_else_ties_the_others(tmp_path):
    satellites = [Satellite(name, span(*months), "AMSU-A") for name, months in [
        ("NOAA-15", ("2004-01", "2004-12")), ("NOAA-18", ("2005-06", "2006-05")),
        ("NOAA-16", ("2004-01", "2006-05"))]]
    satellites[1].temperature += 0.5
    record, said = merge(tmp_path, satellites, *OFFSETS)
    assert "nothing else ties" in said and np.ptp(error_of(record)) < 2e-3


@pytest.mark.parametrize("layer, used", [("TTS", ["NOAA-18"]), ("TMT", ["MetOp-A", "NOAA-18"])])
def test_a_channel_that_is_known_to_have_failed_leaves_its_layer(tmp_path, layer, used):
    satellites = [Satellite(name, span("2008-01", "2008-03"), "AMSU-A")
                  for name in ["MetOp-A", "NOAA-18"]]
    record, _ = merge(tmp_path, satellites, *OFFSETS, layer=layer)
    assert list(record.satellite_name.values) == used


def test_rows_of_findings_drop_only_whole_months_of_their_own_channel(tmp_path):
    satellites = trio()
    for satellite in satellites:
        satellite.attributes = {"channel": 2}
    head = "platform,instrument,channel,layers,start,end,first,last,scope,action,check,input,note\n"
    (tmp_path / "rows.csv").write_text(head + "".join(
        f"{row},x,,\n" for row in [
            "NOAA-10,MSU,2,,1990-01-01,1990-02-28,1990-01,1990-02,months,drop",
            "NOAA-10,MSU,4,,1990-03-01,1990-03-31,1990-03,1990-03,months,drop",
            "NOAA-10,MSU,2,,1990-04-01,1990-04-30,1990-04,1990-04,months,doubt",
            "NOAA-10,MSU,2,,1990-05-02,1990-05-03,1990-05,1990-05,scans,drop",
            ",,,,,,,,scans,drop"]))
    record, said = merge(tmp_path, satellites, *OFFSETS, "--months", tmp_path / "rows.csv")
    assert record.left_out_time.dt.month.values.tolist() == [1, 2]
    assert "3 rows drop no whole month" in said


def test_a_jump_in_noise_is_named_and_the_months_stay(tmp_path):
    satellites = with_weather(trio())
    noisy = satellites[1]
    is_noisy = np.isin(noisy.months, span("1990-02", "1990-07"))
    noisy.extra["noise"] = ("time",), np.where(is_noisy, 0.9, 0.3).astype("f4")
    record, said = merge(tmp_path, satellites, *OFFSETS)
    assert "NOAA-11 1990-02 to 1990-07 kept: its noise jumps from 0.30 to 0.90 K" in said
    assert findings(tmp_path, "noise") == [("NOAA-11", "1990-02", "1990-07", "doubt")]
    unchecked, said = merge(tmp_path, [], *OFFSETS, "--no-noise-check")
    assert "noise jumps" not in said and change(unchecked, record) == 0
