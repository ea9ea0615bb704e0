"""Files whose header and records disagree: in dates, in record length, or in count."""
import re
from datetime import datetime, timedelta

import pytest
import sensor_files as made
import xarray as xr
from harness import ROOT, files_in, mwcdr, sample
from swath_runs import refusal, run_swath, seconds

SCANS = 40  # more than a survey sees of any of them
FILES = {"AMSU-B": lambda: made.humidity_file("AMSU-B", SCANS),
         "MHS": lambda: made.humidity_file("MHS", SCANS),
         "MSU": lambda: made.msu_file(scans=SCANS),
         "EPS": lambda: made.eps_file("AMSU-A", SCANS)}
LAST = {"AMSU-B": 104, "MHS": 104, "MSU": 998.4, "EPS": 312}  # s after the first scan


def first_scan(kind):
    return datetime(1986, 12, 31, 23, 59) if kind == "MSU" else made.START


def with_header_dates(kind, start_error, end_error):
    records = FILES[kind]()
    start = first_scan(kind) + start_error
    end = first_scan(kind) + timedelta(seconds=LAST[kind]) + end_error
    if kind == "MSU":
        made.put_msu_time(records[0], 2, start)
        made.put_msu_time(records[0], 10, end)
    elif kind == "EPS":
        times = (f"{time:%Y%m%d%H%M%S}".encode() for time in (start, end))
        records[0] = re.sub(rb"\d{14}", lambda _: next(times), records[0])
    else:
        made.put_klm_time(records[0], 84, 88, start)
        made.put_klm_time(records[0], 96, 100, end)
    return records


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize("start, end", [(-24, -24), (1, 1), (24 * 40, 24 * 40), (-9000, -9000),
                                        (0, -24), (24, 0)])
def test_sound_scans_are_trusted_against_the_header(tmp_path, kind, start, end):
    right = run_swath(tmp_path, with_header_dates(kind, timedelta(), timedelta()), "screen")
    assert "header" not in right.stderr and right.brightness_temperature.notnull().all()
    records = with_header_dates(kind, timedelta(hours=start), timedelta(hours=end))
    wrong = run_swath(tmp_path, records, "screen")
    assert "input: the dates in its header are wrong" in wrong.stderr and wrong.equals(right)


@pytest.mark.parametrize("days", [-1, 45, 3000])  # the last would make NOAA-6 into NOAA-13
def test_they_go_to_their_own_months(tmp_path, days):
    records = made.msu_file(code=2, scans=SCANS)
    for folder in "right", "wrong":
        (tmp_path / "orbit").write_bytes(b"".join(records))
        mwcdr("grid", tmp_path / "orbit", "--keep-thin", "--layer", "TMT", "-o", tmp_path / folder)
        for offset in 2, 10:
            made.put_msu_time(records[0], offset, first_scan("MSU") + timedelta(days))
    names = ["NOAA-6_TMT_198612.nc", "NOAA-6_TMT_198701.nc"]
    assert files_in(tmp_path / "wrong", "*.nc") == names
    for name in names:
        assert xr.load_dataset(tmp_path / "wrong" / name).equals(
            xr.load_dataset(tmp_path / "right" / name))


def test_a_real_header_that_is_a_day_early(tmp_path):
    orbit = sample("faults/cases/grid-header-date-wrong/a.l1b")
    # The case's own figure was made with the diurnal table of version 0.1.
    table = ROOT / "products/diurnal/0.1/AMSU-A.nc"
    mwcdr("grid", orbit, "--keep-thin", "--layer", "TMT", "--diurnal-table", table, "-o", tmp_path)
    grid = xr.load_dataset(tmp_path / "NOAA-15_TMT_201106.nc")
    assert float(grid.brightness_temperature.mean()) == pytest.approx(251.672, abs=0.001)


def test_wild_first_scans_do_not_overrule_the_rest(tmp_path):
    records = FILES["MHS"]()
    for scan in range(5):
        made.put_klm_time(records[1 + scan], 2, 8, datetime(2003, 5, 5, 0, 0, 3 * scan))
    swath = run_swath(tmp_path, records, "screen")
    assert "header" not in swath.stderr and "dropped 5 of 40" in swath.stderr
    assert swath.scan_time[5] == pytest.approx(seconds(made.START.isoformat()) + 40 / 3, abs=0.01)


def test_a_file_that_loses_every_scan_is_reported(tmp_path):
    records = FILES["MSU"]()
    said = run_swath(tmp_path, records, "screen:minimum=300", status=3).stderr
    assert "input: none of its 40 scans has a temperature from 300 to 350 K" in said
    swath = run_swath(tmp_path, records).assign(scan_time=lambda x: x.scan_time.copy(
        data=x.scan_time.values[::-1]))
    swath.to_netcdf(tmp_path / "backwards.nc")
    said = run_swath(tmp_path, tmp_path / "backwards.nc", "screen", status=3).stderr
    assert "backwards.nc: dropped 39 of 40 scans" in said


@pytest.mark.parametrize("length", [2048, 4096, 6144])
def test_another_record_length_is_named(tmp_path, length):
    records = [record[:length].ljust(length, b"\0") for record in FILES["MHS"]()]
    made.put(records[0], 10, "H", length)
    assert f"records are {length} bytes long, not the 3072" in refusal(tmp_path, records)


def test_another_record_length_that_the_header_does_not_state(tmp_path):
    assert "another length" in refusal(tmp_path, [record[:2900] for record in FILES["MHS"]()])


def test_a_stated_length_that_the_records_belie_is_passed_over(tmp_path):
    records = FILES["MHS"]()
    made.put(records[0], 10, "H", 2048)
    assert run_swath(tmp_path, records).brightness_temperature.notnull().all()


def test_real_records_of_another_length(tmp_path):
    orbit = sample("faults/cases/run-other-record-length/short_records.l1b")
    assert "2048 bytes long, not the 2560" in refusal(tmp_path, orbit.read_bytes())


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize("prefix", [0, 512])
def test_a_second_file_is_reported_and_never_taken_for_the_first(tmp_path, kind, prefix):
    alone = run_swath(tmp_path, FILES[kind]())
    for second in FILES[kind](), FILES["MHS"]():
        joined = run_swath(tmp_path, FILES[kind]() + [b" " * prefix] + second, status=3)
        assert "input: " in joined.stderr and "40 scans" in joined.stderr
        assert joined.isel(scan=slice(SCANS)).equals(alone)
        assert joined.brightness_temperature.count() == alone.brightness_temperature.count()


def test_a_second_file_after_a_cut_one(tmp_path):
    swath = run_swath(tmp_path, FILES["MHS"]()[:11] + FILES["AMSU-B"](), status=3)
    assert swath.sizes["scan"] == 10 and "joined" in swath.stderr


def test_scans_beyond_the_count_are_read_and_reported_if_they_pass_the_end(tmp_path):
    records = FILES["MSU"]()
    made.put(records[0], 8, "H", 10)
    assert run_swath(tmp_path, records).sizes["scan"] == SCANS
    made.put_msu_time(records[0], 10, first_scan("MSU") + timedelta(seconds=9 * 25.6))
    swath = run_swath(tmp_path, records, status=3)
    assert swath.sizes["scan"] == SCANS and "beyond the 10 scans" in swath.stderr
