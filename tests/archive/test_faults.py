"""The archive as it is, and runs that are stopped."""
import gzip
import os
import random
import resource
import shutil
import signal
import subprocess
import zlib

import netCDF4
import pytest
import xarray as xr
from harness import COMMAND, assert_same_files, files_in, mwcdr, stored_values
from orbit_archive import with_records


def grid_command(archive, output):
    return [COMMAND, "grid", archive / "orbits", "--keep-thin", "-j", "2", "-o", output]


def assert_whole(archive, folder):
    """Every file under a final name is the one that a clean run gives."""
    for name in files_in(folder, "*.nc"):
        assert stored_values(folder / name) == stored_values(archive / "grids" / name)


def stop_while_writing(command, folder, how, files_first):
    """Signal the run once it has finished some files and is busy with another."""
    run = subprocess.Popen(command, stderr=subprocess.PIPE, text=True,
                           preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    while run.poll() is None:
        names = files_in(folder)
        if any(name.endswith(".part") for name in names) and len(names) > files_first:
            run.send_signal(how)
            break
    run.communicate()
    return run.returncode


def test_a_messy_folder_gives_the_grids_of_the_clean_files(archive, tmp_path):
    mess = tmp_path / "mess"
    shutil.copytree(archive / "orbits", mess)
    files = sorted(mess.iterdir())
    data = [path.read_bytes() for path in files]
    (mess / "sub dir/übung").mkdir(parents=True)
    files[0].rename(mess / "sub dir/übung/軌道")
    files[1].rename(os.fsdecode(bytes(mess) + b"/latin-\xe9"))
    (mess / "a duplicate").write_bytes(data[2])
    files[3].write_bytes(gzip.compress(data[3]))
    (mess /
     "two members.gz").write_bytes(gzip.compress(data[4][:9999]) + gzip.compress(data[4][9999:]))
    files[5].write_bytes(b"12345678" + b" " * 504 + data[5])
    (mess / "overlap").write_bytes(with_records(data[6], data[6][-25600:] + data[7][2560:28160]))
    (mess / "sub dir/up").symlink_to(mess)
    (mess / "loop").symlink_to("loop")
    os.mkfifo(mess / "pipe")
    bad = {"0 cut": data[8][:50000], "0 cut.gz": gzip.compress(data[9])[:20000], "empty": b"",
           "header only": data[10][:2560], "page": b"\n<HTML><body>503</body></HTML>"}
    for name, content in bad.items():
        (mess / name).write_bytes(content)

    said = mwcdr("grid", mess, "--keep-thin", "-o", tmp_path / "out", status=3).stderr
    assert_same_files(archive / "grids", tmp_path / "out")
    for name, cause in {"0 cut": "cut short", "0 cut.gz": "cut short", "empty": "is empty",
                        "header only": "", "page": "is a web page", "loop": "Too many levels",
                        "pipe": "not a regular file"}.items():
        assert any(f"{mess / name}: " in line and cause in line for line in said.splitlines()), said
    assert "7 inputs were skipped or cut short" in said


def test_a_cut_gzip_gives_up_its_whole_records(archive, tmp_path):
    whole = (archive / "orbits/NOAA-15.2011-06-19.03").read_bytes()
    packed = gzip.compress(whole)
    (tmp_path / "cut.gz").write_bytes(packed[:len(packed) // 2])
    records = len(zlib.decompressobj(31).decompress(packed[:len(packed) // 2])) // 2560 - 1
    mwcdr("run", tmp_path / "cut.gz", "-o", tmp_path / "cut.nc", status=3)
    assert records > 20 and xr.open_dataset(tmp_path / "cut.nc").sizes["scan"] == records


def test_killed_at_any_moment_the_next_run_finishes(archive, tmp_path):
    command = grid_command(archive, tmp_path)
    endings = []
    for files_first in sorted(random.Random(9).sample(range(20), 4)):
        endings.append(stop_while_writing(command, tmp_path, signal.SIGKILL, files_first))
        assert_whole(archive, tmp_path)
    assert -signal.SIGKILL in endings
    (tmp_path / "NOAA-15_TMT_201105.nc").unlink(missing_ok=True)
    subprocess.run(command, check=True)
    assert_same_files(archive / "grids", tmp_path)
    assert files_in(tmp_path) == [*files_in(tmp_path, "*.nc"), "quality.csv"]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_leaves_no_temporary_file(how, archive, tmp_path):
    assert stop_while_writing(grid_command(archive, tmp_path), tmp_path, how, 0) == -how
    assert files_in(tmp_path) == files_in(tmp_path, "*.nc") and len(files_in(tmp_path)) < 24
    assert_whole(archive, tmp_path)


def test_a_full_disk(archive, tmp_path):
    """On a small file system of the test's own, in a private mount namespace."""
    private = ["unshare", "--map-root-user", "--mount"]
    if subprocess.run([*private, "true"], check=False).returncode != 0:
        pytest.skip("no mount namespace")
    (tmp_path / "disk").mkdir()
    script = """mount -t tmpfs -o size=2500k none disk || exit
        "$@"; echo "$?" > status; cp -a disk full
        mount -o remount,size=50m disk && "$@" && cp -a disk finished"""
    done = subprocess.run([*private, "sh", "-c", script, "sh", *grid_command(archive, "disk")],
                          cwd=tmp_path, capture_output=True, text=True, check=True)
    assert (tmp_path / "status").read_text() == "1\n"
    assert "cannot write disk/" in done.stderr and "No space left on device" in done.stderr
    assert 0 < len(files_in(tmp_path / "full")) == len(files_in(tmp_path / "full", "*.nc")) < 24
    assert_whole(archive, tmp_path / "full")
    assert_same_files(archive / "grids", tmp_path / "finished")


def write_oversized(kind, path, orbit):
    if kind == "file":
        path.write_bytes(orbit)
        os.truncate(path, 2**30 + 1)
    elif kind == "inflated":
        path.write_bytes(gzip.compress(orbit) + gzip.compress(bytes(2**24)) * 65)
    else:
        with netCDF4.Dataset(path, "w") as file:
            file.setncatts({"mwcdr_content": "table"})
            file.createDimension("side", 10**6)
            file.createVariable("huge", "f4", ("side", "side"), chunksizes=(10, 10))


@pytest.mark.no_sanitizer
@pytest.mark.parametrize("kind, cause",
                         [("file", "is over the limit of 1 GiB"),
                          ("inflated", "inflates to more than the limit of 1 GiB"),
                          ("dimensions", "huge is over the limit of 268435456 values")])
def test_past_a_limit_the_refusal_fits_a_cap_on_memory_and_time(kind, cause, orbits, tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (300 * 2**20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    write_oversized(kind, tmp_path / "big", orbits["NOAA-15"][0])
    said = mwcdr("run", tmp_path / "big", "-o", tmp_path / "out", status=1, preexec_fn=cap).stderr
    assert f"skipped {tmp_path / 'big'}: {cause}" in said
