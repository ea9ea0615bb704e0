"""MSU target temperatures from the thermometers, their checks, and RSS's nonlinearity."""
import numpy as np
import pandas as pd
import pytest
import sensor_files as made
from harness import ROOT, mwcdr, sample
from simulated import simulate
from swath_runs import refusal, run_swath


def reading(kelvin, scans=range(8), records=None):
    """A NOAA-9 file whose warm view shows 285 K, and whose thermometers show this in some scans."""
    records = records or made.msu_file()
    for scan in scans:
        made.put_msu_thermometers(records[1 + scan], made.msu_thermometer_counts("NOAA-9", kelvin))
    return records


def test_the_tables_have_the_published_values():
    for ours, theirs in [("thermometers", "msu_thermometers"),
                         ("nonlinearity", "msu_channel2_linearisation")]:
        table = pd.read_csv(ROOT / f"products/msu/{ours}.csv", comment="#")
        source = pd.read_csv(sample(f"evidence/data/msu/{theirs}.csv"))
        pd.testing.assert_frame_equal(table, source[table.columns], rtol=1e-6, atol=0)


def test_a_worked_reading(tmp_path):
    """At 570 ohms NOAA-9's 1A, 1B, 2A and 2B read 284.062, 282.066, 287.374 and 282.077 K."""
    records = made.msu_file()
    for record in records[1:]:
        made.put_msu_thermometers(record, np.full((2, 2), 100 + 3000 * 74.4 / 107.8))
    swath = run_swath(tmp_path, records)
    np.testing.assert_allclose(swath.target_temperature.sel(channel=[1, 2]), 283.064, atol=0.01)
    np.testing.assert_allclose(swath.target_temperature.sel(channel=[3, 4]), 285, atol=0.02)
    assert "disagree" in swath.stderr and "read -2.0 K" in swath.note_target_temperature


def test_the_thermometers_are_the_default(tmp_path):
    swath = run_swath(tmp_path, reading(286.5))
    np.testing.assert_allclose(swath.target_temperature, 286.5, atol=0.01)
    assert "target thermometers" not in swath.stderr
    assert "+1.5 K" in swath.note_target_temperature
    swath = run_swath(tmp_path, reading(286.5), "msu:target=counts")
    np.testing.assert_allclose(swath.target_temperature, 285, atol=0.02)
    assert "estimated" in swath.note_target_temperature


@pytest.mark.parametrize("kelvin, cause", [(301, "out of range"), (np.r_[282, 288], "disagree"),
                                           (289, "far from")])
def test_failing_thermometers_give_way_to_the_estimate(tmp_path, kelvin, cause):
    some = run_swath(tmp_path, reading(kelvin, [2, 3], reading(286.5)))
    np.testing.assert_allclose(some.target_temperature, 286.5, atol=0.01)  # with no step
    assert "in some scans" in some.stderr and cause in some.stderr
    every = run_swath(tmp_path, reading(kelvin))
    np.testing.assert_allclose(every.target_temperature, 285, atol=0.02)
    assert "a step" in every.stderr and cause in every.stderr
    assert "thermometers fail" in every.note_target_temperature


def test_a_file_with_no_thermometer_words_is_still_read(tmp_path):
    """As the first release simulated them."""
    records = made.msu_file()
    for record in records[1:]:
        for row in 0, 1, 7, 8:
            made.put(record, 162 + 16 * row, "H", [0, 0])
    swath = run_swath(tmp_path, records)
    np.testing.assert_allclose(swath.target_temperature, 285, atol=0.02)
    assert "give no reading" in swath.stderr


@pytest.mark.parametrize("platform, month", [
    ("TIROS-N", "1979-07"), ("NOAA-6", "1980-07"), ("NOAA-7", "1983-07"), ("NOAA-8", "1983-07"),
    ("NOAA-9", "1985-07"), ("NOAA-10", "1988-07"), ("NOAA-11", "1990-07"), ("NOAA-12", "1995-07"),
    ("NOAA-14", "2003-07")])
def test_simulated_thermometers_read_the_simulated_target(tmp_path, platform, month):
    flight = {"satellites": platform, "from": month, "to": month, "footprints": 2000}
    true = simulate(tmp_path / "true.nc", **flight)
    read = run_swath(tmp_path, simulate(tmp_path / "l1b", "write-l1b", **flight) / "orbits")
    assert abs(read.target_temperature - true.target_temperature).max() < 0.015
    assert read.note_target_temperature == "MSU target temperatures are from the thermometers"


def test_the_limits_of_height_are_those_of_rss(tmp_path):
    records = made.msu_file()
    for height in 745, 905, 915:
        for record in records[1:]:
            made.put(record, 112, "h", [height])
        if height < 910:
            assert run_swath(tmp_path, records).height[0] == height
    assert "740 to 910 km" in refusal(tmp_path, records)


def test_the_nonlinearity_of_rss_is_there_for_the_asking(tmp_path):
    (tmp_path / "msu").write_bytes(b"".join(made.msu_file(5, 1993)))
    swath = run_swath(tmp_path, tmp_path / "msu", "msu:nonlinearity")
    wanted = made.msu_kelvin()
    wanted[1] = made.msu_kelvin(2.5935e-5 / 0.85513)[1]
    assert abs(wanted - made.msu_kelvin())[1].min() > 1
    np.testing.assert_allclose(swath.brightness_temperature[:, 3], wanted, atol=0.02)
    assert "RSS's nonlinearity" in swath.note_nonlinearity
    assert "--msu-nonlinearity" in mwcdr("record", "--help").stdout
