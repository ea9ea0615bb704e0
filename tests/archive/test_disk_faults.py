"""Reuse and writing on a disk that fails, or that another run shares."""
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from harness import COMMAND, assert_same_files, files_in, mwcdr
from model_files import reanalysis
from stand_in_model import write_model

preloads = pytest.mark.no_sanitizer
GRID = "NOAA-18_TMT_201107.nc"
THIN = ["--keep-thin", "--layer", "TMT"]


@pytest.mark.parametrize("recipe", ["record", "grid"])
@pytest.mark.parametrize("place", [0, 0.8])
def test_a_grid_damaged_with_its_size_and_time_kept_is_remade(recipe, place, few_orbits, tmp_path):
    grids = tmp_path / "out" / ("grids" if recipe == "record" else "")
    mwcdr(recipe, few_orbits, *THIN, "-o", tmp_path / "out")
    shutil.copytree(grids, tmp_path / "before")
    old = (grids / GRID).stat()
    with open(grids / GRID, "r+b") as file:
        file.seek(int(place * old.st_size))
        file.write(b"\x55" * 512)
    os.utime(grids / GRID, ns=(old.st_atime_ns, old.st_mtime_ns))
    assert "reused 5 of 6" in mwcdr(recipe, few_orbits, *THIN, "-o", tmp_path / "out").stderr
    assert_same_files(tmp_path / "before", grids)


@preloads
def test_record_stops_at_a_grid_that_cannot_be_read_at_any_point(few_orbits, faulty_disk, tmp_path):
    command = ["record", few_orbits, *THIN, "--draws", 0, "-o", tmp_path / "out"]
    mwcdr(*command)
    for opens in range(5):  # to reuse it, then to survey and to decode it, twice each
        said = mwcdr(*command, status=1, env=faulty_disk(unreadable=GRID, good_opens=opens)).stderr
        assert f"a file of the stage before: {tmp_path / 'out/grids' / GRID}: " in said


@preloads
@pytest.mark.parametrize("opens", range(4))
def test_a_passing_fault_of_an_input_is_not_remembered(opens, swath_with, faulty_disk, tmp_path):
    command = ["hydrology", swath_with(0), swath_with(1), "-o", tmp_path / "out"]
    mwcdr(*command, status=3, env=faulty_disk(unreadable="/1.nc", good_opens=opens))
    assert len(files_in(tmp_path / "out")) == 1
    mwcdr(*command)
    assert len(files_in(tmp_path / "out")) == 2


@preloads
def test_nor_is_that_of_a_file_that_a_step_reads(swath_with, faulty_disk, tmp_path):
    (tmp_path / "gfs").mkdir()
    write_model(tmp_path / "gfs/early.nc", "2011-06-01", (0, 3))
    write_model(tmp_path / "gfs/later.nc", "2011-06-01", (6, 9))
    command = ["hydrology", swath_with(1), swath_with(7), "--gfs", tmp_path / "gfs", "-o"]
    lost_in_the_work = 0
    for opens in range(1, 4):
        out = tmp_path / f"out{opens}"
        said = subprocess.run([COMMAND, *command, out], capture_output=True, text=True, check=False,
                              env=faulty_disk(unreadable="later.nc", good_opens=opens)).stderr
        lost_in_the_work += "7.nc: skipped, since" in said and "not used as model" not in said
        mwcdr(*command, out)
        assert len(files_in(out)) == 2
    assert lost_in_the_work


def test_a_lasting_fault_does_not_cost_its_month_again(swath_with, tmp_path):
    model = write_model(tmp_path / "model.nc", "2011-06-01", (0, 3))
    command = ["hydrology", swath_with(1), swath_with(30), "--gfs", model, "-o", tmp_path / "out"]
    said = [mwcdr(*command, status=3).stderr for _ in range(2)][1]
    assert "reused 1 of 1" in said and "30.nc: skipped" in said


@preloads
def test_a_rival_runs_file_is_never_taken_for_our_own(few_orbits, archive, faulty_disk, tmp_path):
    rival = shutil.copy(archive / "grids" / GRID, tmp_path)
    mwcdr("grid", few_orbits, *THIN, "-o", tmp_path / "out", env=faulty_disk(rival=rival))
    assert "reused" not in mwcdr("grid", few_orbits, *THIN, "-o", tmp_path / "out").stderr
    said = mwcdr("record", few_orbits, *THIN, "-o", tmp_path / "record", status=1,
                 env=faulty_disk(rival=rival)).stderr
    assert "perhaps by another run" in said


@preloads
def test_files_are_flushed_before_they_are_named(few_orbits, faulty_disk, tmp_path):
    printed = mwcdr("grid", few_orbits, *THIN, "-o", tmp_path.resolve() / "out",
                    env=faulty_disk(trace=1)).stdout
    calls = [line.split("\t") for line in printed.splitlines()]
    renames = [(at, call) for at, call in enumerate(calls) if call[0] == "rename"]
    assert sum(call[2].endswith(".nc") for _, call in renames) == 6
    for at, (_, temporary, final) in renames:
        assert ["flush", temporary] in calls[:at]
        assert ["flush", str(Path(final).parent)] in calls[at:]


@preloads
@pytest.mark.parametrize("recipe", ["grid", "forward"])
def test_a_disk_that_fills_at_any_write_is_called_full(recipe, few_orbits, faulty_disk, tmp_path):
    reanalysis([f"2020-{month:02}-01" for month in range(1, 13)], 10).to_netcdf(tmp_path / "in.nc")
    command = ["grid", few_orbits, *THIN] if recipe == "grid" else [
        "forward", tmp_path / "in.nc", "--layer", "TMT"]
    mwcdr(*command, "-o", tmp_path / "whole")
    size = sum(path.stat().st_size for path in (tmp_path / "whole").glob("*.nc"))
    for room in range(0, size, size // 19):
        out = tmp_path / str(room)
        said = mwcdr(*command, "-j", 3, "-o", out, status=1, env=faulty_disk(room=room)).stderr
        assert f"cannot write {out}/" in said and "No space left on device" in said
        assert files_in(out) == files_in(out, "*.nc")


def test_forward_keeps_its_months_in_tmpdir(tmp_path):
    reanalysis().to_netcdf(tmp_path / "in.nc")
    said = mwcdr("forward", tmp_path / "in.nc", "-o", tmp_path / "out", status=1,
                 env={**os.environ, "TMPDIR": str(tmp_path / "absent")}).stderr
    assert f"temporary file in {tmp_path / 'absent'}: No such file" in said
