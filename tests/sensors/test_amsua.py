"""AMSU-A level 1b, against values decoded independently from the real NOAA-15 orbits."""
import gzip

import numpy as np
import pandas as pd
import pytest
from harness import sample
from sensor_files import kelvin, put
from swath_runs import ORBITS, refusal, run_swath, seconds

RECORD = 2560


def expected(table, orbit):
    rows = pd.read_csv(sample(f"l1b/data/expected/amsua_{table}.csv"))
    rows = rows[rows.file == orbit.split("/")[-1].removesuffix(".gz")]
    assert len(rows) > 0
    return rows


@pytest.fixture(scope="module", params=ORBITS)
def real(request, tmp_path_factory):
    return request.param, run_swath(tmp_path_factory.mktemp("real"), sample(request.param))


@pytest.fixture
def records():
    """The header and 20 good scans."""
    raw = sample(ORBITS[1]).read_bytes()
    parts = [bytearray(raw[i * RECORD:(i + 1) * RECORD]) for i in (0, *range(100, 120))]
    put(parts[0], 144, "H", 20)
    return parts


def test_footprints_match_within_a_millikelvin(real):
    orbit, swath = real
    rows = expected("pixels", orbit)
    at = rows.record.values - 1, rows.fov.values - 1
    for channel in range(1, 16):
        found = swath.brightness_temperature.sel(channel=channel).values[at]
        np.testing.assert_allclose(found, rows[f"ta_{channel}"], rtol=0, atol=0.001)
    located = (rows.lat != 0).values
    for name, column in (("latitude", "lat"), ("longitude", "lon"), ("zenith_angle", "sat_zenith")):
        found = swath[name].values[at]
        np.testing.assert_allclose(found[located], rows[column][located], rtol=0, atol=2e-5)
        assert np.isnan(found[~located]).all()


def test_dead_channels_are_missing_and_the_rest_is_kept(real):
    orbit, swath = real
    totals = expected("files", orbit).iloc[0]
    assert swath.sizes["scan"] == totals.data_records
    assert (swath.platform, swath.brightness_temperature.kind) == ("NOAA-15", "antenna")
    assert totals.ch11_valid_scans == totals.ch14_valid_scans == 0
    for channel in range(1, 16):
        values = swath.brightness_temperature.sel(channel=channel).astype(float)
        assert values.notnull().any("fov").sum() == totals[f"ch{channel}_valid_scans"]
        np.testing.assert_allclose(values.mean(), totals[f"ch{channel}_mean_ta_k"], atol=0.001)
    assert "warning" not in swath.stderr


def test_scans_and_targets_without_the_stuck_thermometer(real):
    orbit, swath = real
    for _, row in expected("scans", orbit).iterrows():
        scan = swath.isel(scan=row.record - 1)
        time = seconds(str(row.year)) + (row.doy - 1) * 86400 + row.ms_of_day / 1000
        assert scan.scan_time == pytest.approx(time, abs=1e-4)
        if row.altitude_km > 0:
            assert scan.height == pytest.approx(row.altitude_km)
            assert scan.ascending == 1 - row.southbound
        for channel, prts in ((1, "prt_a2_"), (5, "prt_a12_"), (7, "prt_a11_[2-5]")):
            usable = scan.brightness_temperature.sel(channel=channel).notnull().any()
            target = row.filter(regex=prts).mean() if usable else np.nan
            np.testing.assert_allclose(scan.target_temperature.sel(channel=channel), target,
                                       rtol=0, atol=0.001)


def test_extras_are_there_only_when_asked_for(tmp_path, real):
    orbit, plain = real
    assert not {"quality_flag", "solar_zenith_angle", "scene_count"} & set(plain)
    swath = run_swath(tmp_path, sample(orbit), "extras")
    rows = expected("pixels", orbit).query("lat != 0")
    found = swath.solar_zenith_angle.values[rows.record - 1, rows.fov - 1]
    np.testing.assert_allclose(found, rows.solar_zenith, atol=2e-5)
    flags = swath.quality_flag
    unusable = (flags & 0x80 > 0).any("channel")
    assert unusable.sum() == expected("files", orbit).records_with_quality_bit31.item()
    assert ((flags & 0xC0 > 0) == swath.brightness_temperature.isnull().all("fov")).all()


def test_the_fast_planck_series_holds_from_space_to_the_warm_target(tmp_path, records):
    counts = np.rint(np.linspace(0, 65535, 20 * 30)).reshape(20, 30)
    for record, row in zip(records[1:], counts):
        put(record, 80 + 12 * 14, "i", [1000, 3600000, 10000])
        for view, count in enumerate(row):
            put(record, 912 + 34 * view + 24, "H", count)
    found = run_swath(tmp_path, records).brightness_temperature.sel(channel=15)
    exact = kelvin(1e-5 + counts * (3.6e-7 + counts * 1e-16), 2.968721)
    assert exact.min() < 3 and exact.max() > 320
    assert (abs(found - exact) <= 1e-5 + np.spacing(found) / 2).all()


@pytest.mark.parametrize("prefix", [512, 122])
def test_archive_headers_and_gzip_change_nothing(tmp_path, records, prefix):
    plain = run_swath(tmp_path, records)
    assert (plain.orbit_number, plain.last_orbit_number) == (82973, 82974)
    assert plain.equals(run_swath(tmp_path, gzip.compress(b" " * prefix + b"".join(records))))


def test_a_cut_file_gives_its_whole_scans_and_is_reported(tmp_path, records):
    swath = run_swath(tmp_path, b"".join(records)[:8 * RECORD + 100], status=3)
    assert swath.sizes["scan"] == 7
    assert "input" in swath.stderr and "only 7 of its 20 scans" in swath.stderr


def test_the_count_in_the_header_neither_allocates_nor_loses_scans(tmp_path, records):
    put(records[0], 144, "H", 65535)
    assert run_swath(tmp_path, records, status=3).sizes["scan"] == 20
    put(records[0], 144, "H", 0)
    assert run_swath(tmp_path, records + [bytes(RECORD)] * 3).sizes["scan"] == 20


def test_unreadable_files_are_named_with_the_cause(tmp_path, records):
    assert "bad: is empty" in refusal(tmp_path, b"")
    assert "bad: cut short" in refusal(tmp_path, b"".join(records)[:3000])
    assert "bad: is a PNG image" in refusal(tmp_path, b"\x89PNG" + bytes(9000))
    assert "bad: is in no known format" in refusal(tmp_path, b"\x89ABC" + bytes(9000))
    put(records[0], 72, "H", 99)
    assert "klm_code 99" in refusal(tmp_path, records)


def test_a_coefficient_at_another_scale_is_noticed(tmp_path, records):
    for record in records[1:]:
        put(record, 84 + 12 * 4, "i", int.from_bytes(record[132:136], "big") * 1.02)
    assert "channel 5: a file's calibration misses" in run_swath(tmp_path, records).stderr
