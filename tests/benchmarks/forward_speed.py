"""Time and memory of mwcdr forward on ERA5 at 1 degree, and the cost of the two adjustments.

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
ORBIT_FOOTPRINTS = 850 * 30


def measure(*arguments: object) -> tuple[float, float, float]:
    """Return wall seconds, processor seconds and peak MB."""
    start = time.perf_counter()
    with subprocess.Popen([COMMAND, *map(str, arguments)], stderr=subprocess.DEVNULL) as process:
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

        def gridding(*steps: str) -> float:
            chain = ["simulate:satellites=NOAA-15,from=2003-07,to=2003-07", *steps, "layer", "grid"]
            words = [word for step in chain for word in ("-s", step)]
            return min(measure("run", *words, "-j", 1, "-o", tempfile.mkdtemp(dir=folder))[1]
                       for _ in range(3))
        orbits = 31 * 86400 / 8 * 30 / ORBIT_FOOTPRINTS
        bare = gridding()
        for step in "angle", "diurnal":
            print(f"{step}: {1000 * (gridding(step) - bare) / orbits:.2f} ms for each AMSU-A orbit")


if __name__ == "__main__":
    main()
