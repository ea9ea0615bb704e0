"""What the merge leaves out, and what it refuses."""
import netCDF4
import numpy as np
import pytest

from harness import mwcdr
from planted_grids import (Satellite, drift_orbits, error_of, merge, product, span, trio,
                           vary_targets)


def couple(first, second, instrument="MSU"):
    satellites = [Satellite("NOAA-10", span(*first)), Satellite("SAT-X", span(*second), instrument)]
    satellites[1].temperature += 0.5
    return satellites


def names(messages, *texts):
    return all(text in messages for text in texts)


@pytest.mark.parametrize("instrument", ["MSU", "AMSU-A"])
def test_no_overlap(tmp_path, instrument):
    satellites = couple(("1989-01", "1989-06"), ("1990-01", "1990-06"), instrument)
    _, messages = merge(tmp_path, satellites, status=1)
    assert names(messages, "NOAA-10 (1989-01 to 1989-06)", "SAT-X (1990-01 to 1990-06)")
    record, _ = merge(tmp_path, [], "--keep-thin")
    assert "may jump" in record.note_merge_steps
    assert np.abs(error_of(record)[-1] - 0.5).max() < 1e-4


@pytest.mark.parametrize("instrument", ["MSU", "AMSU-A"])
def test_short_overlap(tmp_path, instrument):
    satellites = couple(("1989-01", "1989-06"), ("1989-05", "1989-10"), instrument)
    vary_targets(satellites, [0, 0])
    _, messages = merge(tmp_path, satellites, status=1)
    assert names(messages, "too short", "NOAA-10", "SAT-X", "1989-05 to 1989-06")
    record, _ = merge(tmp_path, [], "--keep-thin")
    assert "left out" in record.note_merge_steps and record.target_factor.isnull().all()
    assert np.abs(error_of(record)).max() < 1e-3


@pytest.mark.parametrize("method", ["v4", "joint"])
def test_target_temperatures_that_move_together_cannot_be_told_apart(tmp_path, method):
    satellites = couple(("1989-01", "1990-06"), ("1989-01", "1990-06"))
    vary_targets(satellites[:1], [0.02])
    satellites[1].target = satellites[0].target + 3
    _, messages = merge(tmp_path, satellites, "--method", method, status=1)
    assert names(messages, "too alike", "target factor", "NOAA-10", "SAT-X")


def test_orbits_that_drift_together_cannot_settle_the_diurnal_term(tmp_path):
    satellites = couple(("1989-01", "1990-06"), ("1989-01", "1990-06"))
    drift_orbits(satellites[:1], [0] * 6)
    satellites[1].hours = satellites[0].hours
    _, messages = merge(tmp_path, satellites, status=1)
    assert names(messages, "diurnal term", "NOAA-10", "SAT-X")


def test_one_month_without_target_temperatures(tmp_path):
    satellites = couple(("2021-12", "2021-12"), ("2021-12", "2021-12"))
    for satellite in satellites:
        satellite.target = None
    record, messages = merge(tmp_path, satellites, "--keep-thin", "--all-months")
    assert "no target factor was fitted" in messages
    assert "no target factor was fitted" in record.note_merge_steps
    assert "period at hand" in record.note_merge_base_period
    assert np.abs(error_of(record)).max() < 1e-3 and record.offset_error.isnull().all()


def test_a_few_orbits_years_apart_in_four_layers(tmp_path):
    satellite = Satellite("NOAA-15", span("2011-06", "2014-04")[[0, -1]], "AMSU-A",
                          {"note_angle": "approximate"})
    satellite.temperature[:, :, 20:] = np.nan
    for layer in ["TLT", "TTS", "TLS"]:
        satellite.write(tmp_path / "grids", layer)
    _, messages = merge(tmp_path, [satellite], status=1)
    assert names(messages, "thin", "NOAA-15 2011-06, 2014-04", "--keep-thin")
    record, messages = merge(tmp_path, [], "--keep-thin")
    assert len(list(tmp_path.glob("out/uat4_tb_v04r00_avrg_ch???_201106_201404.nc"))) == 4
    assert "no other satellite covers" in messages and record.note_angle == "approximate"
    assert record.time.size == 35 and np.nanmax(np.abs(error_of(record))) < 1e-4


def test_thin_and_listed_months_are_left_out_and_named(tmp_path):
    satellites = trio()[:2] + [Satellite("NOAA-12", span("1991-07", "1992-03"))]
    satellites[1].count[3] = 20
    satellites[1].temperature[3] += 5
    satellites[2].temperature[:3] += 5
    record, messages = merge(tmp_path, satellites, "--fit", "offsets")
    assert names(messages, "NOAA-11 1989-10 left out: thin", "NOAA-12 1991-07 to 1991-09 left out")
    assert list(record.left_out_satellite.values) == ["NOAA-11"] + ["NOAA-12"] * 3
    assert np.abs(error_of(record)).max() < 1e-3

    table = tmp_path / "months.csv"
    table.write_bytes("Platform;First;Last\r\nnoaa 12;1991-10-01;1992-01-01\r\n".encode("utf-16"))
    record, _ = merge(tmp_path / "own", satellites, "--fit", "offsets", "--months", table)
    assert list(record.satellites_used.sum("time")) == [24, 29, 4]
    table.write_text("platform,first,last\nNOAA-12,soon,\n")
    _, messages = merge(tmp_path / "bad", satellites, "--months", table, status=1)
    assert names(messages, "months.csv, line 2", "soon")


def test_an_unlisted_satellite_that_fills_a_gap_is_calibrated_first(tmp_path):
    satellites = [Satellite("NOAA-15", span("2001-01", "2002-03"), "AMSU-A"),
                  Satellite("NOAA-16", span("2001-01", "2002-06"), "AMSU-A")]
    satellites[1].temperature += 0.6
    record, _ = merge(tmp_path, satellites)
    assert list(record.satellites_used.sum("time")) == [15, 3]
    assert np.ptp(error_of(record)) < 2e-3


def test_mixed_layers(tmp_path):
    first, second = couple(("1989-01", "1989-02"), ("1989-01", "1989-02"))
    second.write(tmp_path / "grids", "TLS")
    _, messages = merge(tmp_path, [first], status=1)
    assert names(messages, "TLS for SAT-X (1989-01 to 1989-02)", "TMT for NOAA-10")
    merge(tmp_path, [], "--layer", "tmt, TLS")
    assert list(product(tmp_path, "avrg", "TLS").satellite_name.values) == ["SAT-X"]


def test_two_grids_for_one_month(tmp_path):
    satellite = Satellite("NOAA-10", span("1989-01", "1989-02"))
    satellite.write(tmp_path / "same/grids", name="copy.nc")
    satellite.write(tmp_path / "other/grids", name="copy.nc")
    merge(tmp_path / "same", [satellite])
    satellite.temperature[1, 5, 5] += 0.1
    _, messages = merge(tmp_path / "other", [satellite], status=1)
    assert names(messages, "NOAA-10 in 1989-02", "copy.nc", "NOAA-10_TMT.nc")


def test_antenna_and_brightness_temperatures_do_not_mix(tmp_path):
    Satellite("Aqua", span("2005-01", "2005-01"), attributes={"kind": "antenna"}).write(
        tmp_path / "grids", name="first.nc")
    later = Satellite("Aqua", span("2005-02", "2005-02"), attributes={"kind": "brightness"})
    _, messages = merge(tmp_path, [later], "--keep-thin", status=1)
    assert names(messages, "Aqua", "antenna in 2005-01", "brightness in 2005-02")


def test_grids_of_another_method_are_announced(tmp_path):
    satellite = Satellite("NOAA-10", span("1989-01", "1989-01"), attributes={"method": "v4"})
    assert "gridded by" not in merge(tmp_path / "a", [satellite], "--method", "joint")[1]
    assert "gridded by method v4" in merge(tmp_path / "b", [satellite], "--method", "v3.2")[1]


def test_the_polar_taper_weights_the_branches(tmp_path):
    taper = np.ones((1, 2, 72, 144), "f4")
    taper[0, 0, 60] = 0.25
    satellite = Satellite("NOAA-10", span("1989-01", "1989-01"), extra={
        "branch_weight": (("time", "branch", "latitude", "longitude"), taper)})
    record, _ = merge(tmp_path, [satellite], layer="TLT")
    assert error_of(record)[0, 59:62, 0] == pytest.approx([0, -0.3, 0], abs=1e-4)


def test_undeclared_fill_values_are_reported_and_not_averaged(tmp_path):
    satellite = Satellite("NOAA-10", span("1989-01", "1989-01"))
    satellite.temperature[0, 0] = -999
    record, messages = merge(tmp_path, [satellite], status=3)
    assert "288 brightness temperatures" in messages
    assert np.nanmax(np.abs(error_of(record))) < 1e-4


def test_declared_missing_values_are_read_as_missing(tmp_path):
    path = Satellite("NOAA-10", span("1989-01", "1989-01")).write(tmp_path)
    with netCDF4.Dataset(path, "a") as grid:
        grid["brightness_temperature"][0, 0, 0, :2] = 255.5, 256.5
        grid["brightness_temperature"].missing_value = np.float32(255.5)
        grid["count"][0, 0, 0, :3] = 777, 2 ** 31 - 1, 778
        grid["count"].missing_value = np.int32(777)
    mwcdr("run", path, "-s", "write", "-o", tmp_path / "copy.nc")
    with netCDF4.Dataset(tmp_path / "copy.nc") as copy:
        assert copy["brightness_temperature"][0, 0, 0, :2].tolist() == [None, 256.5]
        assert copy["count"][0, 0, 0, :3].tolist() == [0, 0, 778]


@pytest.mark.parametrize("option, value", [
    ("--method", "v5"), ("--fit", "ofsets"), ("--base", "1998"), ("--rerun", "no-msu"),
    ("--target-factors", "NOAA-15"), ("--ensemble", "1000")])
def test_wrong_options(tmp_path, option, value):
    path = Satellite("NOAA-10", span("1989-01", "1989-01")).write(tmp_path)
    assert option[2:] in mwcdr("merge", path, option, value, "-o", tmp_path, status=2).stderr
