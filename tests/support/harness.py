"""Runs the built command as a user would, and finds the sample files."""
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MWCDR_BUILD", ROOT / "build")).resolve()
COMMAND = BUILD / "bin" / "mwcdr"
SAMPLES = Path(os.environ.get("MWCDR_SAMPLES", ROOT.parent / "shared"))


def sample(name):
    """Return a sample file or folder, or skip the test by its name."""
    if not (SAMPLES / name).exists():
        pytest.skip(f"no sample {name}")
    return SAMPLES / name


def mwcdr(*arguments, status=0, **options):
    """Run the command, check its exit status, and return the finished process."""
    done = subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True,
                          errors="replace", check=False, **options)
    assert done.returncode == status, f"exit status {done.returncode}\n{done.stdout}{done.stderr}"
    return done
