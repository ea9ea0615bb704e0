"""examples/slurm on a real Slurm of one node."""
import os
import subprocess
from pathlib import Path

import pytest
from harness import COMMAND, ROOT, assert_same_files, mwcdr
from orbit_archive import days_from, thinned_day, write_archive

HERE = Path(__file__).parent
PRIVATE = ["unshare", "--net", "--uts", "--pid", "--fork", "--kill-child", "--mount-proc"]


def test_the_record_equals_that_of_one_process_even_after_a_cancelled_task(tmp_path):
    if subprocess.run([*PRIVATE, "true"], check=False).returncode != 0:
        pytest.skip("Slurm's daemons need root, to run in namespaces of their own")
    for name in ("NOAA-15", "NOAA-18"):
        day = thinned_day(tmp_path / name, name)
        write_archive(tmp_path / "orbits", name, day, days_from(2011, 5, 30, 3, 20))
    (tmp_path / "orbits/empty").touch()
    mwcdr("record", "orbits", "--keep-thin", "-j", 1, "-o", "single", cwd=tmp_path, status=3)

    subprocess.run([*PRIVATE, HERE / "one_node.sh", HERE / "cancel_and_resubmit.sh",
                    ROOT / "examples/slurm/submit.sh"], cwd=tmp_path, check=True, timeout=600,
                   env={**os.environ, "PATH": f"{COMMAND.parent}:{os.environ['PATH']}"})
    unfinished = (tmp_path / "before-resubmitting").read_text().splitlines()
    assert len(unfinished) >= 16 and all("/grids/" in name for name in unfinished)
    logs = "".join(path.read_text() for path in (tmp_path / "resumed/logs").glob("grid-*"))
    assert logs.count("reused 2 of 2") >= 2 and "CANCELLED" in logs
    for run in ("straight", "resumed"):
        assert_same_files(tmp_path / "single", tmp_path / run)
        assert_same_files(tmp_path / "single/grids", tmp_path / run / "grids")
