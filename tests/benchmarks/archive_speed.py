#!/usr/bin/python3
"""archive_speed.py [grid] [scale] [plan] [interrupt] [hydrology]: speed and memory.

Speeds are ratios from one run; the yardstick is bench/numpy_baseline.py of the samples. The orbits
are one simulated day at full size, given other dates. They go to TMPDIR and are read from the page
cache: "scale" needs 13 GB there.
"""
import importlib.util
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from harness import COMMAND, SAMPLES  # noqa: E402
from orbit_archive import days_from, redate, simulate_day, write_archive  # noqa: E402
from stand_in_model import write_model  # noqa: E402

REPEATS = 5


def measure(*command, output=None, repeats=REPEATS):
    """Return the least seconds and the most megabytes of several runs."""
    seconds, megabytes = [], []
    for _ in range(repeats):
        if output:
            shutil.rmtree(output, ignore_errors=True)
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", *map(str, command), *(["-o", output] if output else [])],
            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
        seconds.append(time.perf_counter() - start)
        megabytes.append(int(done.stderr.split()[-1]) / 1024)
    return min(seconds), max(megabytes)


def numpy_seconds_per_orbit(paths):
    """Without the time that Python takes to start."""
    spec = importlib.util.spec_from_file_location("baseline", SAMPLES / "bench/numpy_baseline.py")
    baseline = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(baseline)
    times = []
    for _ in range(3):
        start = time.perf_counter()
        baseline.grid(paths)
        times.append(time.perf_counter() - start)
    return min(times) / len(paths)


def run_grid(folder, jobs, repeats=REPEATS):
    return measure(COMMAND, "grid", folder / "orbits", "--keep-thin", "-j", jobs,
                   output=folder / "out", repeats=repeats)


def grid(folder, day):
    paths = write_archive(folder / "orbits", "a", day, days_from(2011, 6, 1, 61))
    numpy = numpy_seconds_per_orbit(paths)
    cat = measure("cat", *paths)[0] / len(paths)
    (one, memory), (two, memory_two) = run_grid(folder, 1), run_grid(folder, 2)
    each = one / len(paths)
    print(
        f"grid, {len(paths)} orbits of {len(day[0]) / 1e6:.1f} MB: "
        f"NumPy {1e3 * numpy:.2f} ms each, "
        f"mwcdr {1e3 * each:.2f} ms, cat {1e3 * cat:.2f} ms\n"
        f"  one core: {numpy / each:.2f} times NumPy's speed, "
        f"{each / cat:.1f} times the cost of cat, {memory:.0f} MB\n"
        f"  two cores: {one / two:.2f} times one, {memory_two:.0f} MB")


def scale(folder, day):
    for days in (43, 430):
        count = len(write_archive(folder / "orbits", "a", day, days_from(2011, 6, 1, days)))
        seconds, memory = run_grid(folder, 1, 3)
        print(f"grid, {count} orbits: {1e3 * seconds / count:.2f} ms each, {memory:.0f} MB")


def plan(folder, day):
    """Files of a header and one scan. A shard that gets no month leaves only the planning."""
    stubs = [orbit[:2 * 2560] for orbit in day]
    count = 0
    for target in (50_000, 500_000):
        for date in days_from(1998, 6, 1, target // len(stubs) + 1)[count // len(stubs):]:
            month = folder / "orbits" / f"{date:%Y-%m}"
            month.mkdir(parents=True, exist_ok=True)
            for stub in stubs:
                (month / f"AMAX.NK.D{date:%y%j}.B{count:07}.GC").write_bytes(
                    redate(stub, date))
                count += 1
        seconds, memory = measure(COMMAND, "grid", folder / "orbits", "-j", 1, "--shard",
                                  "1/1000000", output=folder / "out", repeats=2)
        print(
            f"planning {count} files: {1e6 * seconds / count:.1f} µs each, {memory:.0f} MB"
        )


def interrupt(folder, day):
    write_archive(folder / "orbits", "a", day, days_from(2011, 6, 1, 61))
    delays = []
    for wait in (0.05, 0.2, 0.4, 0.6):
        run = subprocess.Popen(
            [COMMAND, "grid", folder / "orbits", "--redo", "-j", "1", "-o", folder / "out"],
            stderr=subprocess.DEVNULL,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        time.sleep(wait)
        run.send_signal(signal.SIGINT)
        start = time.perf_counter()
        assert run.wait() == -signal.SIGINT
        delays.append(time.perf_counter() - start)
    print(f"Ctrl-C: stopped within {max(delays):.2f} s")


def hydrology(folder, day):
    days = days_from(2011, 6, 10, 3)
    amsua = write_archive(folder / "amsua", "a", day, days)
    write_archive(folder / "mhs", "m", simulate_day(folder / "day", "NOAA-18", "--instrument",
                                                    "MHS"), days)
    model = write_model(folder / "model.nc", days[0], range(0, 100, 3))
    unit = numpy_seconds_per_orbit(amsua) * len(amsua)

    def run(jobs, *inputs):
        return measure(COMMAND, "hydrology", *inputs, "--gfs", model, "-j", jobs,
                       output=folder / "out", repeats=3)

    alone = run(1, folder / "amsua")[0]
    (one, memory), (two, memory_two) = (run(jobs, folder / "amsua", folder / "mhs")
                                        for jobs in (1, 2))
    print(
        f"hydrology, {len(amsua)} orbits of each, "
        f"in units of NumPy's {1e3 * unit / len(amsua):.2f} ms:\n"
        f"  one core: AMSU-A {alone / unit:.1f}, MHS {(one - alone) / unit:.1f}, {memory:.0f} MB\n"
        f"  two cores: {one / two:.2f} times one, {memory_two:.0f} MB")


def main():
    parts = {part.__name__: part for part in (grid, scale, plan, interrupt, hydrology)}
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder), simulate_day(Path(folder) / "first", "NOAA-18"))
        os.sync()


if __name__ == "__main__":
    main()
