"""Time and memory of mwcdr forward on ERA5 at 1 degree.

Usage: forward_speed.py
"""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import netCDF4

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from harness import COMMAND, SAMPLES  # noqa: E402

RSS_SECONDS = 52  # RSS's msu_tbs_simple for four layers, on one core of a 2.0 GHz Xeon


def measure(*arguments: object) -> tuple[float, float, float]:
    """Return wall seconds, processor seconds and peak MB."""
    start = time.perf_counter()
    with subprocess.Popen([COMMAND, *map(str, arguments)], stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as process:
        _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode != 0:
        sys.exit(f"mwcdr {arguments} failed")
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def repeat_month(folder: Path, months: int) -> None:
    folder.mkdir()
    for path in (SAMPLES / "rtm/data/era5_2024_01").iterdir():
        for month in range(months):
            copy = folder / f"{month}_{path.name}"
            copy.write_bytes(path.read_bytes())
            with netCDF4.Dataset(copy, "a") as file:
                file["valid_time"][0] += month * 31 * 86400


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for months, jobs in (1, 1), (1, 2), (2, 2), (8, 2):
            inputs = folder / f"in{months}{jobs}"
            repeat_month(inputs, months)
            wall, busy, peak = measure("forward", inputs, "-j", jobs, "-o", folder / "out")
            print(f"{months} month(s), -j {jobs}: {wall:.1f} s, {busy / months:.2f} s of processor "
                  f"a month ({RSS_SECONDS * months / busy:.0f} times RSS's speed), {peak:.0f} MB")


if __name__ == "__main__":
    main()
