"""The checks of scans and orbits: planted faults go, and planted extremes of weather stay."""
import numpy as np
import pytest
from weather_swaths import HIGH, INSTRUMENTS, LOW, MIDDLE, PERIOD, START, checked, fly_orbits

BOTH = pytest.mark.parametrize("instrument", INSTRUMENTS)
# Instrument, seconds in a file, and one scan in so many.
LAYOUTS = pytest.mark.parametrize("instrument, seconds, every", [
    ("AMSU-A", PERIOD, 1), ("MSU", PERIOD, 1), ("AMSU-A", 43200, 16), ("MSU", 43200, 2)])


def assert_lost(lost, *planted):
    """Check that exactly these are lost, each as the file's number and an index into it."""
    expected = [np.zeros_like(own) for own in lost]
    for file, index in planted:
        expected[file][index] = True
    assert [int((own != should).sum()) for own, should in zip(lost, expected)] == [0] * len(lost)


def named(rows):
    return {(row["input"], row["channel"], row["action"], row["check"]) for row in rows}


@pytest.mark.parametrize("files, bad", [(1, [0]), (4, [0]), (5, [1, 2, 3])])
def test_the_measured_fault_of_an_msu_file(tmp_path, files, bad):
    orbits = fly_orbits("MSU", files)
    for file in bad:
        orbits[file].kelvin[HIGH] += 60
        orbits[file].kelvin[LOW] -= 25
    lost, rows, warnings = checked(tmp_path, orbits)
    assert_lost(lost, *((file, np.s_[[LOW, HIGH]]) for file in bad))
    assert named(rows) == {(f"orbit{file:02}.nc", channel, "drop", "climatology")
                           for file in bad for channel in "24"}
    assert len(warnings) == len(bad)
    assert all(f"orbit{file:02}.nc: dropped" in line for file, line in zip(bad, warnings))


@LAYOUTS
@pytest.mark.parametrize("bad", [[0, 1, 2], [8]])
def test_files_that_are_a_few_kelvin_off(tmp_path, instrument, seconds, every, bad):
    orbits = fly_orbits(instrument, 9, seconds, every)
    for file in bad:
        orbits[file].kelvin += np.array([-3.5, 0, 5], "f4")[:, None, None]
    lost, rows, _ = checked(tmp_path, orbits)
    assert_lost(lost, *((file, np.s_[[LOW, HIGH]]) for file in bad))
    assert {(row["action"], row["check"]) for row in rows} == {("drop", "orbit")}


def test_one_orbit_within_a_thinned_file(tmp_path):
    orbits = fly_orbits("AMSU-A", 2, 43200, 16)
    orbits[0].kelvin[LOW, 100:148] += 4
    lost, rows, _ = checked(tmp_path, orbits)
    # Its edges cannot be seen, so it takes the scans up to the next sound tropics with it.
    assert lost[0][LOW, 100:148].all() and sum(own.sum() for own in lost) < (48 + 36) * 30
    assert named(rows) == {("orbit00.nc", "5", "drop", "orbit")}


def test_two_orbits_that_disagree_are_doubted_and_kept(tmp_path):
    orbits = fly_orbits("MSU", 2)
    orbits[1].kelvin[LOW] += 7
    lost, rows, _ = checked(tmp_path, orbits)
    assert_lost(lost)
    assert named(rows) == {(f"orbit0{file}.nc", "2", "doubt", "orbit") for file in (0, 1)}


def test_granules_are_checked_as_the_orbit_that_they_make(tmp_path):
    granules = fly_orbits("AMSU-A", 68, 360)
    assert abs(granules[10].latitude[:, 15]).min() > 45
    bad = [10, *range(27, 44)]
    for file in bad:
        granules[file].kelvin[MIDDLE] -= 4
    lost, rows, _ = checked(tmp_path, granules)
    assert_lost(lost, *((file, MIDDLE) for file in bad))
    assert {row["input"] for row in rows} == {f"orbit{file:02}.nc" for file in bad}


@BOTH
def test_spikes_scans_and_blocks(tmp_path, instrument):
    orbits = fly_orbits(instrument, 3)
    planted = [(0, np.s_[LOW, 50, 3], 25), (0, np.s_[HIGH, 90, 0], -8), (0, np.s_[HIGH, 0, 5], 12),
               (0, np.s_[MIDDLE, 140], 10), (1, np.s_[HIGH, 20:22], -6),
               (1, np.s_[LOW, 100:130], 5),
               (1, np.s_[MIDDLE, :25], -8), (2, np.s_[HIGH, -15:], 9), (2, np.s_[LOW, 10:200], -15)]
    for file, index, kelvin in planted:
        orbits[file].kelvin[index] += kelvin
    lost, rows, warnings = checked(tmp_path, orbits)
    assert_lost(lost, *(fault[:2] for fault in planted))
    assert len(rows) == len(planted) - 1 and len(warnings) == 3  # two spikes share a row


def test_calibration_views_and_flags(tmp_path):
    orbit, = fly_orbits("AMSU-A", 1)
    orbit.extra["space_count"][LOW, 100:120] += 150
    orbit.extra["warm_count"][LOW, 300:] += 200
    orbit.extra["warm_count"][MIDDLE, 400:410] = 12600
    orbit.extra["target_temperature"][HIGH, 50] += 8
    orbit.extra["target_temperature"][HIGH, 500:505] = 200
    orbit.extra["quality_flag"][MIDDLE, 600:603] = 0x04
    orbit.extra["quality_flag"][:, 700] = 0x10
    lost, rows, warnings = checked(tmp_path, [orbit])
    assert_lost(lost, *((0, index) for index in (
        np.s_[LOW, 100:120], np.s_[LOW, 297:303], np.s_[MIDDLE, 400:410], np.s_[HIGH, 50],
        np.s_[HIGH, 500:505], np.s_[MIDDLE, 600:603], np.s_[:, 700])))
    assert {row["check"] for row in rows} == {"calibration", "moon", "location"}
    assert len(warnings) == 1


def test_each_check_has_its_switch(tmp_path):
    orbits = fly_orbits("MSU", 6)
    orbits[0].extra["quality_flag"][LOW, 30] = 0x04
    orbits[0].extra["space_count"][HIGH, 60] += 500
    orbits[1].kelvin[MIDDLE, 40:60] = orbits[1].kelvin[MIDDLE, 40]
    orbits[1].kelvin[LOW] += np.random.default_rng(2).normal(0, 1.5, orbits[1].kelvin[LOW].shape)
    orbits[2].kelvin[HIGH, 70, 4] += 20
    orbits[3].kelvin[LOW] -= 25
    orbits[4].kelvin[MIDDLE] += 4
    orbits[5].kelvin[HIGH, 10:20] += 6
    checks = {"flag": "moon", **{check: check for check in (
        "calibration", "stuck", "noise", "spike", "climatology", "orbit", "step")}}
    assert {row["check"] for row in checked(tmp_path, orbits)[1]} == set(checks.values())
    for switch, check in checks.items():
        found = {row["check"] for row in checked(tmp_path, orbits, f"no-{switch}-check=true")[1]}
        assert found == set(checks.values()) - {check}
    lost, rows, warnings = checked(tmp_path, orbits,
                                   ",".join(f"no-{switch}-check=true" for switch in checks))
    assert_lost(lost)
    assert not rows and not warnings


@LAYOUTS
@pytest.mark.parametrize("north, radius, edge", [(90, 30, 0.01), (72, 27, 1.5)])
def test_a_sudden_warming_is_kept_whole(tmp_path, instrument, seconds, every, north, radius, edge):
    """It reaches 40 K within a day, has an edge so many degrees wide, and cools the tropics."""
    orbits = fly_orbits(instrument, 10 if every == 1 else 4, seconds, every,
                        start=START + 230 * 86400)
    warmed = 0
    for orbit in orbits:
        growth = np.clip((orbit.time[:, None] - orbits[0].time[0]) / 43200, 0, 1)
        cap = growth * (1 + np.tanh((radius - orbit.degrees_from(north, 140)) / edge)) / 2
        orbit.kelvin[HIGH] += 40 * cap - 2 * growth * np.cos(np.radians(orbit.latitude))**2
        orbit.kelvin[MIDDLE] += 22 * cap
        warmed += (cap > 0.9).sum()
    lost, rows, warnings = checked(tmp_path, orbits)
    assert_lost(lost)
    assert warmed > 300 and not rows and not warnings


@LAYOUTS
def test_ice_sheets_storms_el_nino_a_volcano_and_an_offset_are_kept(tmp_path, instrument, seconds,
                                                                    every):
    orbits = fly_orbits(instrument, 14 if every == 1 else 3, seconds, every)
    random = np.random.default_rng(3)
    for orbit in orbits:
        for north, east, radius, kelvin in ((-82, 80, 14, 20), (33, 88, 7, 12), (73, -40, 6, 12)):
            outside = orbit.degrees_from(north, east) - radius
            orbit.kelvin[LOW] -= kelvin / (1 + np.exp(outside * 2))
        storms = (abs(orbit.latitude) < 35) & (random.random(orbit.latitude.shape) < 0.01)
        depth = storms * random.uniform(3, 35, storms.shape)
        orbit.kelvin[LOW] -= depth
        orbit.kelvin[MIDDLE] -= depth / 5
        pacific = np.exp(-(orbit.degrees_from(0, -130) / 35)**2)
        orbit.kelvin[LOW] += 1.5 * pacific + 0.7
        orbit.kelvin[HIGH] += 3 * np.cos(np.radians(orbit.latitude))**2 - 2.5 * pacific
        orbit.kelvin += 3
    lost, rows, warnings = checked(tmp_path, orbits)
    assert_lost(lost)
    assert not rows and not warnings


@BOTH
def test_one_bad_view_goes_and_the_rest_of_its_scans_stay(tmp_path, instrument):
    orbits = fly_orbits(instrument, 3)
    orbits[0].kelvin[LOW, :, 3] += 6
    orbits[1].kelvin[HIGH, :, 0] -= 8
    orbits[2].kelvin[LOW, :, 4] = 251
    lost, rows, _ = checked(tmp_path, orbits)
    assert_lost(lost, (0, np.s_[LOW, :, 3]), (1, np.s_[HIGH, :, 0]), (2, np.s_[LOW, :, 4]))
    assert [(row["action"], row["check"]) for row in rows] == [("drop", "view")] * 3
    assert_lost(checked(tmp_path, orbits, "no-view-check=true,no-spike-check=true")[0])


def test_a_whole_bad_day_is_outvoted_by_the_days_before(tmp_path):
    orbits = fly_orbits("MSU", 56)
    for orbit in orbits[30:44]:
        orbit.kelvin[LOW] += 4
    lost, rows, _ = checked(tmp_path, orbits)
    assert_lost(lost, *((file, np.s_[LOW]) for file in range(30, 44)))
    assert {(row["action"], row["check"]) for row in rows} == {("drop", "orbit")}


def test_a_warm_target_that_is_off_for_a_whole_orbit_is_doubted(tmp_path):
    orbits = fly_orbits("MSU", 5)
    orbits[2].extra["target_temperature"][LOW] += 15
    lost, rows, _ = checked(tmp_path, orbits)
    assert_lost(lost)
    assert named(rows) == {("orbit02.nc", "2", "doubt", "calibration")}


def test_a_flat_channel_is_kept_only_if_nothing_shows_a_radiometer(tmp_path):
    orbit, = fly_orbits("MSU", 1)
    orbit.kelvin[:] = 250
    lost, rows, _ = checked(tmp_path, [orbit])
    assert lost[0].all() and {row["action"] for row in rows} == {"drop"}
    orbit.extra["space_count"][:] = orbit.extra["space_count"][0, 0]
    lost, rows, _ = checked(tmp_path, [orbit])
    assert not lost[0].any()
    assert {("doubt", "stuck"), ("doubt", "climatology")} == {
        (row["action"], row["check"]) for row in rows}
