"""Runs the built command as a user would, and finds the sample files."""
import os
import re
import subprocess
from pathlib import Path

import netCDF4
import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MWCDR_BUILD", ROOT / "build")).resolve()
COMMAND = BUILD / "bin" / "mwcdr"
SAMPLES = Path(os.environ.get("MWCDR_SAMPLES", ROOT.parent / "shared"))


def sanitizer_flag(otherwise=""):
    """Return the flag that a program needs to link with the libraries of this build."""
    kinds = re.search(r"^MWCDR_SANITIZE:\w+=(.+)", (BUILD / "CMakeCache.txt").read_text(), re.M)
    return f"-fsanitize={kinds[1]}" if kinds else otherwise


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


def files_in(folder, pattern="*"):
    """Return the names of the files in a folder, hidden ones included; none if it is absent."""
    return sorted(path.name for path in Path(folder).glob(pattern) if path.is_file())


def stored_values(path):
    """Return the bytes of each variable of a NetCDF file, to compare two files bit for bit."""
    with netCDF4.Dataset(path) as file:
        file.set_auto_maskandscale(False)
        file.set_auto_chartostring(False)
        return {(group.name, name): variable[:].tobytes()
                for group in (file, *file.groups.values())
                for name, variable in group.variables.items()}


def assert_same_files(first, second):
    """Check that two folders have the same NetCDF files, with the same values in them."""
    names = files_in(first, "*.nc")
    assert names and names == files_in(second, "*.nc")
    for name in names:
        ours, theirs = stored_values(Path(first) / name), stored_values(Path(second) / name)
        assert ours.keys() == theirs.keys()
        assert not [key for key in ours if ours[key] != theirs[key]], name


def compile_plugin(source, target, *flags, include=ROOT / "sdk" / "include"):
    """Build a plugin from one C file."""
    target.parent.mkdir(exist_ok=True)
    subprocess.run([
        "cc", "-std=c11", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-fvisibility=hidden",
        f"-I{include}", *flags, source, "-o", target
    ], check=True)
    return target
