"""A channel's noise: measured, kept in the grid, and warned of."""
import numpy as np
import pytest
import xarray as xr
from harness import mwcdr, sample
from weather_swaths import HIGH, LOW, MIDDLE, PERIOD, checked, findings, fly_orbits, write_orbits


def add_noise(kelvin, size):
    kelvin += np.random.default_rng(kelvin.size).normal(0, size, kelvin.shape)


def grid_of(folder, layer):
    path, = folder.glob(f"*_{layer}_*.nc")
    return xr.load_dataset(path, decode_times=False)


@pytest.mark.parametrize("instrument, every, noise", [
    ("AMSU-A", 1, 0.15), ("AMSU-A", 16, 0.15), ("MSU", 1, 0.3), ("MSU", 4, 0.3)])
def test_the_grid_keeps_the_noise_and_the_mean_time(tmp_path, instrument, every, noise):
    orbits = fly_orbits(instrument, 2, every * PERIOD, every)
    for orbit in orbits:
        add_noise(orbit.kelvin[HIGH], 1.2)
    done = mwcdr("grid", write_orbits(tmp_path / "in", orbits), "--keep-thin", "-o", tmp_path / "g")
    assert float(grid_of(tmp_path / "g", "TMT").noise[0]) == pytest.approx(noise, rel=0.08)
    grid = grid_of(tmp_path / "g", "TLS")
    assert float(grid.noise[0]) == pytest.approx(np.hypot(noise, 1.2), rel=0.05)
    assert float(grid.time_bounds[0, 0] + 86400 * grid.mean_day[0]) == pytest.approx(
        np.concatenate([orbit.time for orbit in orbits]).mean(), abs=1)
    row, = findings(tmp_path / "g")
    assert (row["action"], row["check"]) == ("doubt", "noise")
    assert done.stderr.count("warning") == 1 and f"channel {row['channel']} is noisy" in done.stderr


def test_a_jump_below_the_limit_is_named_with_its_time(tmp_path):
    orbits = fly_orbits("AMSU-A", 5)
    for orbit in orbits[3:]:
        add_noise(orbit.kelvin[MIDDLE], 0.45)
    lost, (row,), (warning,) = checked(tmp_path, orbits)
    assert not np.any([own.any() for own in lost])
    assert row["start"] == f"{np.datetime64(int(orbits[3].time[0]), 's')}Z"
    assert "channel 7 is noisy" in warning and "jumps from 0.15 to 0.4" in warning


def test_a_burst_and_a_stuck_channel_are_dropped(tmp_path):
    orbit, = fly_orbits("AMSU-A", 1)
    add_noise(orbit.kelvin[LOW, 200:260], 19)
    orbit.kelvin[HIGH, 500:] = 215
    (lost,), rows, _ = checked(tmp_path, [orbit])
    assert lost[LOW, 200:260].all() and lost[HIGH, 500:].all()
    assert lost.sum() <= (61 + 260) * 30
    assert [(row["channel"], row["check"]) for row in rows] == [("5", "noise"), ("9", "stuck")]


def test_lone_footprints_have_no_noise(tmp_path):
    orbit, = fly_orbits("AMSU-A", 1, 43200, 16)
    orbit.kelvin[:, :, np.arange(30) % 3 > 0] = np.nan
    done = mwcdr("grid", write_orbits(tmp_path / "in", [orbit]), "--keep-thin", "--layer", "TMT",
                 "-o", tmp_path / "g")
    assert "channel 5 cannot be measured" in done.stderr and "warning" not in done.stderr
    assert np.isnan(grid_of(tmp_path / "g", "TMT").noise[0])


def test_the_real_aqua_granule_is_noisy(tmp_path):
    granule = sample("swath/data/aqua/AIRS.2012.07.03.226.L1B.AMSU_Rad.v5.0.0.0.G12186110824.hdf")
    done = mwcdr("grid", granule, "--keep-thin", "-o", tmp_path)
    assert "Aqua AMSU-A channel 5 is noisy" in done.stderr
    assert [(row["channel"], row["action"], row["check"]) for row in findings(tmp_path)] == [
        ("5", "doubt", "noise"), ("7", "doubt", "noise")]
    # The NeDT of the file's calibration views is 2.6 K in channel 5 and 0.15 K in channel 9.
    assert float(grid_of(tmp_path, "TMT").noise[0]) == pytest.approx(2.6, rel=0.2)
    assert float(grid_of(tmp_path, "TLS").noise[0]) == pytest.approx(0.15, rel=0.2)


def test_real_scans_with_19_kelvin_of_noise_are_dropped(tmp_path):
    done = mwcdr("grid", sample("faults/cases/grid-noisy-channel/noisy.l1b"), "--keep-thin",
                 "-o", tmp_path)
    assert "noisy.l1b: dropped 60 scans of channel 5" in done.stderr and "noisy: 1" in done.stderr
    assert sorted(path.name[8:11] for path in tmp_path.glob("*.nc")) == ["TLS", "TTS"]
