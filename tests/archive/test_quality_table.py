"""quality.csv: what it lists, that every way to it gives the same, and that it can be fed back."""
import csv
import shutil

import numpy as np
import pytest
import xarray as xr
from harness import assert_same_files, files_in, mwcdr
from saved_forms import as_csv
from weather_swaths import HIGH, LOW, START, findings, fly_orbits, write_orbits

HEADER = "platform,instrument,channel,layers,start,end,first,last,scope,action,check,input,note\n"
DAYS = ["--min-days", 0.1]
JULY = START + 26 * 86400 - 1500.3


@pytest.fixture(scope="module", name="archive")
def dirty_archive(tmp_path_factory):
    """Simulated MSU orbits across the end of June 2011, and one in August."""
    orbits = (fly_orbits("MSU", 8, start=JULY - 21000)
              + fly_orbits("MSU", 1, start=JULY + 40 * 86400))
    orbits[3].kelvin[HIGH] += 60  # it has scans in both months
    orbits[5].kelvin[LOW, 100:130] += 6
    orbits[6].time[50] += 900
    folder = write_orbits(tmp_path_factory.mktemp("table") / "in", orbits)
    (folder / "orbit05.nc").rename(folder / '=1+1,"x".nc')
    (folder / "junk").write_bytes(bytes(range(256)) * 20)
    return folder


@pytest.fixture(scope="module", name="scratch")
def record_from_scratch(archive):
    mwcdr("record", archive, *DAYS, "--keep-thin", "-o", archive.parent / "out", status=3)
    return archive.parent / "out"


def rows_of(folder, *columns):
    return [tuple(row[column] for column in columns) for row in findings(folder)]


def test_it_lists_everything(archive, tmp_path):
    mwcdr("grid", archive, *DAYS, "--layer", "TMT,TLS", "-o", tmp_path, status=3)
    assert (tmp_path / "quality.csv").read_text().startswith(HEADER)
    assert rows_of(tmp_path, "check", "channel", "layers", "first", "last", "scope", "input") == [
        ("input", "", "", "", "", "scans", "junk"),
        ("time", "", "", "", "", "scans", "orbit06.nc"),
        ("climatology", "4", "", "2011-06", "2011-06", "scans", "orbit03.nc"),
        ("climatology", "4", "", "2011-07", "2011-07", "scans", "orbit03.nc"),
        ("step", "2", "", "2011-07", "2011-07", "scans", '\'=1+1,"x".nc'),
        ("thin", "", "TLS", "2011-08", "2011-08", "months", ""),
        ("thin", "", "TMT", "2011-08", "2011-08", "months", "")]


def test_a_clean_run_has_the_header_alone_and_one_file_has_no_table(archive, tmp_path):
    mwcdr("grid", archive / "orbit00.nc", "--keep-thin", "-o", tmp_path / "grids")
    assert (tmp_path / "grids/quality.csv").read_text() == HEADER
    mwcdr("run", archive / "orbit00.nc", "-s", "quality", "-o", tmp_path / "one.nc")
    assert files_in(tmp_path) == ["one.nc"]


def test_shards_and_reruns_give_the_table_of_a_run_from_scratch(archive, scratch, tmp_path):
    for shard in ("1/2", "2/2"):
        mwcdr("grid", archive, *DAYS, "--keep-thin", "--shard", shard, "-o", tmp_path / "grids",
              status=3)
    assert files_in(tmp_path / "grids", "*.csv") == ["quality.1-of-2.csv", "quality.2-of-2.csv"]
    for jobs in (1, 3):
        done = mwcdr("record", archive.name, *DAYS, "--keep-thin", "-j", jobs, "-o", tmp_path,
                     cwd=archive.parent, status=3)
        assert "reused 3 of 3" in done.stderr and "moved" not in done.stderr
        for name in ("quality.csv", "grids/quality.csv"):
            assert (tmp_path / name).read_bytes() == (scratch / name).read_bytes()
    assert files_in(tmp_path / "grids", "*.csv") == ["quality.csv"]


def test_it_is_no_input_and_its_rows_reach_the_report(scratch, tmp_path):
    assert "'=1+1" not in (scratch / "report.html").read_text()
    assert "orbit03.nc: in the tropics" in (scratch / "report.html").read_text()
    shutil.copytree(scratch, tmp_path / "out", ignore=shutil.ignore_patterns("report.html"))
    done = mwcdr("report", tmp_path / "out", "-o", tmp_path / "page.html")
    assert "warning" not in done.stderr and "junk: " in (tmp_path / "page.html").read_text()
    assert not mwcdr("info", tmp_path / "out").stderr


def test_a_grid_keeps_its_findings(scratch, tmp_path):
    mwcdr("report", *(scratch / "grids").glob("*_TLS_*.nc"), "-o", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "climatology 2, step 1, time 1" in page and "junk" not in page


def test_fed_back_it_stands_for_the_checks(archive, scratch, tmp_path):
    """As the very file in the output folder, and as a spreadsheet saves some of its rows."""
    shutil.copytree(scratch / "grids", tmp_path / "out")
    table = tmp_path / "out/quality.csv"
    before = table.read_bytes()
    rows = [row for row in csv.reader(before.decode().splitlines()) if row[10] != "time"]
    (tmp_path / "saved.csv").write_text(as_csv(rows, ";", lineterminator="\r\n"), "utf-8-sig")
    for periods, output in ((table, "out"), (tmp_path / "saved.csv", "other")):
        mwcdr("grid", archive, *DAYS, "--keep-thin", "--no-scan-checks", "--bad-periods", periods,
              "-o", tmp_path / output, status=3)
        assert_same_files(scratch / "grids", tmp_path / output)
    assert table.read_bytes() == before
    assert findings(tmp_path / "out", "quality.new.csv") == findings(tmp_path / "other")
    assert rows_of(tmp_path / "other", "start", "end", "input") == rows_of(
        scratch / "grids", "start", "end", "input")
    assert rows_of(tmp_path / "other", "check").count(("listed",)) == 3


def test_only_drops_apply_and_only_to_their_layer(archive, tmp_path):
    june = "2011-06-01T00:00:00Z,2011-07-01T00:00:00Z,2011-06,2011-06,months"
    (tmp_path / "bad.csv").write_text(
        f"{HEADER}NOAA-14,MSU,2,TLT,{june},drop,outlier,,\nNOAA-14,MSU,3,,{june},doubt,noise,,\n"
        f"NOAA-14,,,,{june},repair,height,,\nNOAA-14,MSU,,TLS,{june},drop,thin,,\n"
        f",,,,{june},drop,input,x,\nNOAA-14,MSU,2,,,,,,scans,drop,spike,x,\n")
    arguments = "grid", archive / "orbit00.nc", "--keep-thin", "--bad-periods", tmp_path / "bad.csv"
    mwcdr(*arguments, "-o", tmp_path / "out")
    counts = {path.name[8:11]: int(np.sum(xr.load_dataset(path)["count"]))
              for path in (tmp_path / "out").glob("*.nc")}
    assert counts == {"TMT": 238 * 9, "TTS": 238 * 9, "TLS": 238 * 5}
    (tmp_path / "bad.csv").write_text(f"{HEADER}NOAA-14,MSU,2,TLX,{june},drop,outlier,,\n")
    assert '"TLX", which MSU does not have' in mwcdr(*arguments, "-o", tmp_path / "out").stderr
    (tmp_path / "bad.csv").write_text(f"{HEADER}NOAA-14,MSU,2,,{june},dorp,outlier,,\n")
    assert "line 2" in mwcdr(*arguments, "-o", tmp_path / "out", status=1).stderr


def test_a_users_file_is_never_lost(archive, tmp_path):
    arguments = "grid", archive / "orbit03.nc", "--keep-thin", "-o", tmp_path
    (tmp_path / "quality.csv").write_text("my,own\n1,2\n")
    assert "this run's is quality.new.csv" in mwcdr(*arguments).stderr
    assert (tmp_path / "quality.csv").read_text() == "my,own\n1,2\n"
    ours = (tmp_path / "quality.new.csv").read_text()
    (tmp_path / "quality.csv").write_text(ours.replace("drop", "doubt"))
    assert "moved" in mwcdr(*arguments).stderr
    assert (tmp_path / ".superseded/quality.csv").read_text() == ours.replace("drop", "doubt")
    assert files_in(tmp_path, "*.csv") == ["quality.csv"]
    assert (tmp_path / "quality.csv").read_text() == ours
