"""Where a library hangs or crashes on a file, the command says which."""
import gzip
import signal
import subprocess
from pathlib import Path

import pytest
from bundles import tar
from harness import COMMAND, files_in, mwcdr, sample

pytestmark = pytest.mark.usefixtures("mocked")


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setenv("MWCDR_PATIENCE", "0.1")


def mock_files(**actions):
    for name, action in actions.items():
        Path(name).write_text(f"MOCK {action}")
    return list(actions)


@pytest.mark.no_sanitizer
@pytest.mark.parametrize("action, words", [
    ("abort", "aborted"), ("segfault", "segmentation fault"), ("bus", "bus error"),
    ("recurse", "segmentation fault")])
def test_a_crash_names_the_file_and_leaves_nothing(action, words):
    Path("order").write_bytes(gzip.compress(tar(
        [("a", b"MOCK sound"), ("b\x1b", f"MOCK staged,{action}".encode()), ("c", b"MOCK sound")])))
    said = mwcdr("run", "order", "-j", 2, "-s", "show", "-o", "out/file", status=1).stderr
    assert f"error: crashed ({words}) while reading order/b?, which may be damaged" in said
    assert files_in("out") == []


@pytest.mark.no_sanitizer
def test_a_crash_in_a_file_that_a_step_has_opened_names_that_file():
    mock_files(orbit="sound", fields="abort")
    said = mwcdr("run", "orbit", "-s", "show:path=fields", status=1).stderr
    assert f"crashed (aborted) while reading {Path.cwd()}/fields, which" in said


def test_a_hang_fails_by_name_and_those_that_wait_for_it_are_not_blamed():
    inputs = mock_files(a="staged,hang", b="sound", c="sound", d="sound")
    said = mwcdr("run", *inputs, "-j", 3, "-s", "show", "-o", "out/file", status=1).stderr
    warning, error = said.splitlines()
    assert warning == "mwcdr: warning: a: is taking very long to read, and may be damaged"
    assert error.startswith("mwcdr: error: a: reading it has made no progress")
    assert files_in("out") == []


def test_a_hang_in_a_file_that_a_step_has_opened():
    mock_files(orbit="sound", fields="hang")
    said = mwcdr("run", "orbit", "-s", "show:path=fields", status=1).stderr
    assert f"error: {Path.cwd()}/fields: reading it has made no progress" in said


@pytest.mark.parametrize("orbit, fields", [("toil", "sound"), ("sound", "compute")])
def test_long_work_is_no_hang(orbit, fields):
    mock_files(orbit=orbit, fields=fields)
    assert mwcdr("run", "orbit", "-s", "show:path=fields").stderr == ""


def test_a_large_file_is_given_longer():
    mock_files(orbit="compute ", fields="sound")
    with open("orbit", "r+b") as file:
        file.truncate(400 * 10**6)
    assert mwcdr("run", "orbit", "-s", "show:path=fields").stderr == ""


def test_a_slow_disk_is_named_and_waited_for(monkeypatch):
    monkeypatch.setenv("MWCDR_PATIENCE", "0.02")
    mock_files(orbit="sleep", fields="sound")
    assert mwcdr("run", "orbit", "-s", "show:path=fields").stderr == (
        "mwcdr: warning: orbit: is taking very long to arrive from the disk\n")


def test_ctrl_c_names_the_file(monkeypatch):
    monkeypatch.setenv("MWCDR_PATIENCE", "5")
    mock_files(orbit="sound")
    Path("fields").write_bytes(gzip.compress(b"MOCK hang"))
    with subprocess.Popen([COMMAND, "run", "orbit", "-s", "show:path=fields"], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
        assert run.stdout.readline().endswith("MOCK hang\n")
        run.send_signal(signal.SIGINT)
        assert f"stopped while reading {Path.cwd()}/fields; finished files" in run.stderr.read()
    assert run.returncode == -signal.SIGINT


def test_a_grid_that_hdf5_hangs_on():
    damaged = sample("faults/cases/damaged/hangs.nc")
    said = mwcdr("merge", damaged, "-o", "out", status=1, timeout=60).stderr
    assert f"error: {damaged}: reading it has made no progress" in said
