"""grid and hydrology with --source, against the mock archive. The dumps are simulated."""
import os
import signal
import subprocess
import threading
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import netCDF4
import pytest
from harness import COMMAND, ROOT, assert_same_files, files_in, mwcdr
from mock_archive import Reply, cycles, downloads_in, dump_key
from ncep_dumps import dump, six_hours
from thin_archive import (NOAA_15, NOAA_18, assert_same_run, passing_bytes, thin_dumps,
                          write_dumps)

THIN = ("--keep-thin", "--layer", "TMT")
FEBRUARY_15 = dump_key(datetime(2011, 2, 15))
FEBRUARY_NEEDS = ["20110201.t00z", "20110201.t06z", "20110201.t12z", "20110215.t00z",
                  "20110228.t18z", "20110301.t00z", "20110301.t06z"]


@pytest.fixture(scope="module")
def dumps():
    return thin_dumps(2011, 3)


@pytest.fixture(scope="module")
def from_disk(dumps, tmp_path_factory):
    folder = tmp_path_factory.mktemp("disk")
    mwcdr("grid", write_dumps(dumps, folder / "dumps"), "--antenna", *THIN, "-o", folder / "out")
    return folder / "out"


@pytest.fixture
def source(archive, dumps):
    archive.files.update(dumps)

    def words(first="2011-01", last="2011-03", name="nnja"):
        return ["--source", name, "--from", first, "--to", last, "--endpoint", archive.url,
                "--retries", "0"]
    return words


@pytest.fixture
def grid(archive, source, out):
    def run(*words, months=(), **options):
        archive.requests.clear()
        return mwcdr("grid", *source(*months), *THIN, *words, "-o", out, **options)
    return run


def cycles_asked(archive):
    return sorted(Path(request.path).name[5:18] for request in archive.file_requests())


def grid_names(*months):
    return [f"NOAA-{number}_TMT_2011{month:02}.nc" for number in (15, 18) for month in months]


def assert_as_from_disk(archive, out, status=0):
    folder = write_dumps(archive.files, out.parent / "dumps")
    mwcdr("grid", folder, "--antenna", *THIN, "-o", out.parent / "disk", status=status)
    assert_same_run(out.parent / "disk", out)


def test_each_file_comes_once_and_none_stays(archive, grid, out, dumps, from_disk):
    done = grid()
    assert_same_run(from_disk, out)
    assert len(archive.file_requests()) == len(dumps) == 14
    assert f"to download: {sum(map(len, dumps.values())) / 1e6:.1f} MB in 14 files" in done.stderr
    assert "the source implies --antenna" in done.stderr
    assert "AMSU-A: gap 2011-01-01T18 to 2011-01-14T18" in done.stdout
    assert os.listdir(out / ".mwcdr/downloads") == []


def test_a_changed_object_redoes_only_its_month(archive, grid, out):
    grid()
    archive.files[FEBRUARY_15] = six_hours("AMSU-A", datetime(2011, 2, 15), [NOAA_15, NOAA_18], 30)
    assert "reused 4 of 6" in grid().stderr
    assert cycles_asked(archive) == FEBRUARY_NEEDS
    assert_as_from_disk(archive, out)


def test_next_month_brings_the_new_month_and_the_one_that_it_adjoins(archive, grid, out, dumps,
                                                                     from_disk):
    archive.files = dict(list(dumps.items())[:9])
    grid()
    assert files_in(out, "*.nc") == grid_names(1, 2)
    archive.files = dumps
    assert "reused 2 of 6" in grid().stderr
    assert min(cycles_asked(archive)) == "20110201.t00z"
    assert_same_run(from_disk, out)


def test_other_months_leave_earlier_grids_alone(archive, grid, out, from_disk):
    for month in ("2011-02", "2011-03", "2011-01"):
        assert "earlier run" not in grid(months=(month, month)).stderr
    assert "reused 6 of 6" in grid().stderr and not archive.file_requests()
    assert_same_run(from_disk, out)
    assert not (out / ".superseded").exists()


def test_options_tables_and_lost_grids_redo_a_month(archive, grid, out, tmp_path):
    february = {"months": ("2011-02", "2011-02")}
    table = tmp_path / "mine/data/antenna/AMSU-A.csv"
    table.parent.mkdir(parents=True)
    table.write_text((COMMAND.parents[1] / "lib/mwcdr/data/antenna/AMSU-A.csv").read_text() + "\n")
    grid(**february)
    (out / "NOAA-18_TMT_201102.nc").unlink()
    assert "reused 1 of 2" in grid(**february).stderr and cycles_asked(archive) == FEBRUARY_NEEDS
    # NOAA-15 needs no antenna table.
    for words, count in ((["--redo"], 2), (["--plugin-path", tmp_path / "mine"], 1),
                         (["--no-diurnal"], 2)):
        assert f"wrote {count} file" in grid(*words, **february).stderr
        assert cycles_asked(archive) == FEBRUARY_NEEDS
    assert files_in(out, "*.nc") == grid_names(2)


def test_a_satellite_that_leaves_the_archive_loses_its_grids(archive, grid, out):
    grid()
    archive.files = thin_dumps(2011, 3, [NOAA_18])
    assert "the same inputs no longer give it" in grid().stderr
    assert files_in(out / ".superseded") == grid_names(1, 2, 3)[:3]
    assert_as_from_disk(archive, out)


def test_a_failed_month_is_neither_gridded_nor_remembered(archive, grid, out, from_disk):
    archive.spoil("GET .*20110215", lambda reply: Reply(403))
    failed = grid(status=1).stderr
    assert "left undone for want of some files: 2011-02." in failed and FEBRUARY_15 in failed
    assert files_in(out, "*.nc") == grid_names(1, 3)
    grid()
    assert cycles_asked(archive) == FEBRUARY_NEEDS
    assert_same_run(from_disk, out)


def test_a_failed_update_or_listing_leaves_the_old_grids(archive, grid, out, from_disk):
    grid()
    archive.files[FEBRUARY_15] += bytes(8)
    archive.spoil("GET .*20110215", lambda reply: replace(reply, cut_at=100))
    grid(status=1)
    archive.spoil("list-type.*2011(%2F|/)02", lambda reply: Reply(503))
    assert "cannot list AMSU-A" in grid(status=1).stderr and not archive.file_requests()
    assert_same_run(from_disk, out)


def test_an_archive_that_refuses_every_file_is_given_up(archive, grid, out):
    archive.files = dict.fromkeys((dump_key(datetime(2011, m, 15)) for m in range(1, 13)), b"x")
    archive.spoil("GET .*bufr_d", lambda reply: Reply(403), 99)
    assert "2011-01 to 2011-12" in grid(months=("2011", "2011"), status=1).stderr
    assert len(archive.file_requests()) == 3 and not files_in(out)


def test_an_empty_dump_is_a_gap_and_a_damaged_one_a_loss(archive, grid, out):
    archive.files[FEBRUARY_15] = dump("AMSU-A", [])
    for _ in range(2):
        assert "gap: gdas.20110215.t00z.1bamua.tm00.bufr_d holds no data" in grid().stderr
    assert not archive.file_requests()
    january, march = dump_key(datetime(2011, 1, 15)), dump_key(datetime(2011, 3, 15))
    archive.files[january] = archive.files[january][:-2000]
    archive.files[march] = b"no dump"
    for _ in range(2):
        assert "2 inputs were skipped or cut short" in grid(status=3).stderr
    assert not archive.file_requests()
    assert_as_from_disk(archive, out, status=3)


def test_data_of_another_month_than_their_name_are_named(archive, grid):
    archive.files[FEBRUARY_15] = archive.files[dump_key(datetime(2011, 1, 15))]
    assert "into another month than it is listed for" in grid(status=3).stderr


def test_an_archive_that_stops_answering_ends_the_run(archive, grid, out):
    archive.files = dict.fromkeys(map(dump_key, cycles("2011-01-02", 40)), b"dump")
    archive.spoil("GET .*bufr_d", lambda reply: Reply(503), 99)
    assert "the archive has stopped answering" in grid(status=1).stderr
    assert len(archive.file_requests()) < 20 and not files_in(out)


def test_a_kill_in_mid_download_loses_nothing(archive, source, grid, out, from_disk):
    hold = threading.Event()
    archive.spoil("GET .*20110215", lambda reply: replace(reply, cut_at=20000, hold=hold))
    with subprocess.Popen([COMMAND, "grid", *source(), *THIN, "-o", out]) as run:
        try:
            while not (files_in(out / ".mwcdr", "month_201101*") and any(
                    part.stat().st_size for part in out.rglob("*20110215*.part"))):
                assert run.poll() is None
                hold.wait(0.02)
            assert "another run is downloading" in grid(status=1).stderr
        finally:
            run.send_signal(signal.SIGKILL)
            hold.set()
    assert files_in(out, "*.nc") == grid_names(1)
    grid()
    resumed, = (request for request in archive.file_requests() if request.path == FEBRUARY_15)
    assert resumed.headers["Range"].startswith("bytes=20000-")
    assert min(cycles_asked(archive)) > "20110201.t06z" and passing_bytes(out) == 0
    assert_same_run(from_disk, out)


def test_kept_downloads_serve_again(archive, grid, out, dumps, tmp_path, from_disk):
    grid("--keep-downloads", tmp_path / "kept")
    assert sorted(downloads_in(tmp_path / "kept").values()) == sorted(dumps.values())
    assert "wrote 6 files" in grid("--keep-downloads", tmp_path / "kept", "--redo").stderr
    assert not archive.file_requests()
    assert_same_run(from_disk, out)


def test_shards_take_whole_months_side_by_side(archive, source, grid, out, dumps, from_disk):
    runs = [subprocess.Popen([COMMAND, "grid", *source(), *THIN, "--shard", f"{k}/4", "-o", out])
            for k in (1, 2, 3, 4)]
    assert [run.wait() for run in runs] == [0] * 4
    assert len(archive.file_requests()) == len(dumps) + 4  # two at each turn of the month
    assert_same_files(from_disk, out)
    grid()
    assert not archive.file_requests()
    assert_same_run(from_disk, out)


def test_the_slurm_example_takes_a_source(source, tmp_path, from_disk):
    """With a stand-in for sbatch, which runs each task at once."""
    (tmp_path / "sbatch").write_text("""#!/bin/bash
        tasks=1
        while [[ $1 == --* ]]; do [[ $1 == --array=* ]] && tasks=${1##*-}; shift; done
        for task in $(seq "$tasks"); do
          SLURM_ARRAY_TASK_ID=$task SLURM_CPUS_PER_TASK=1 bash "$@" >&2 || exit
        done""")
    (tmp_path / "sbatch").chmod(0o755)
    subprocess.run([ROOT / "examples/slurm/submit.sh", *source(), tmp_path / "out", "2", *THIN],
                   env={**os.environ, "PATH": f"{tmp_path}:{COMMAND.parent}:{os.environ['PATH']}"},
                   check=True)
    assert_same_files(from_disk, tmp_path / "out/grids")
    assert files_in(tmp_path / "out", "*_avrg_chTMT_201101_201103.nc")


def test_hydrology_pairs_the_instruments_as_on_disk(archive, source, out, tmp_path):
    archive.files = {**thin_dumps(2011, 2, [NOAA_18], every=100),
                     **thin_dumps(2011, 2, [NOAA_18], "MHS", every=300)}
    words = ("hydrology", *source(last="2011-02"), "-o", out)
    assert "lists no AMSU-B file" in mwcdr(*words, status=3).stderr
    mwcdr("hydrology", write_dumps(archive.files, tmp_path / "dumps"), "-o", tmp_path / "disk")
    assert_same_files(tmp_path / "disk", out)
    assert len(files_in(out, "*.nc")) == 18
    archive.requests.clear()
    mwcdr(*words, status=3)
    assert not archive.file_requests()


def test_what_a_source_implies_is_data(source, grid, out, tmp_path):
    assert "  antenna         runs with" in mwcdr("grid", *source(), "--show-chain").stdout
    text = (ROOT / "products/sources/nnja.toml").read_text()
    (tmp_path / "mine.toml").write_text(text.replace("antenna = true", "no-diurnal = true"))
    grid(months=("2011-01", "2011-01", tmp_path / "mine.toml"))
    with netCDF4.Dataset(out / "NOAA-18_TMT_201101.nc") as file:
        steps = [line.split()[0].split(":")[0] for line in file.mwcdr_steps.splitlines()]
    assert "angle" in steps and not {"antenna", "diurnal"} & set(steps)


def test_a_recipe_keeps_its_own_use_of_from(tmp_path):
    (tmp_path / "mine.toml").write_text(
        '[[stage]]\nrecipe = "grid"\n'
        '[[stage]]\nrecipe = "report"\nparameters = { trend-from = "{from}" }\n')
    shown = mwcdr(tmp_path / "mine.toml", "files", "--from", "1990-01", "--show-chain").stdout
    assert "from = 1990-01" in shown and "download        off" in shown


@pytest.mark.parametrize("words, message", [
    (["grid", "files", "--from", "2011-01", "-o", "out"], "--from works only with --source"),
    (["grid", "files", "--source", "nnja", "-o", "out"], "brings the inputs, so name none"),
    (["grid", "--source", "nnja", "-o", "one.nc"], "-o must name a folder"),
    (["record", "--source", "published", "-o", "out"], "have no dates"),
    (["record", "--source", "nnja", "--to", "1970", "-o", "out"], "nothing for these months"),
    (["run", "-s", "download:source=nnja", "-s", "merge", "-o", "out"], "all the data at once")])
def test_wrong_usage_is_refused_before_any_request(archive, tmp_path, words, message):
    done = mwcdr(*words, status=2, cwd=tmp_path, env={**os.environ, "MWCDR_ENDPOINT": archive.url})
    assert message in done.stderr and not archive.requests and not os.listdir(tmp_path)
