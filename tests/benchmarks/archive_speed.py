#!/usr/bin/python3
"""archive_speed.py [grid] [scale] [plan] [interrupt] [hydrology]: speed and memory.

Speeds are ratios within a round of one run: their median, least and most. The yardstick is
bench/numpy_baseline.py of the samples. The orbits are one simulated day at full size, given other
dates. They go to TMPDIR and are read from the page cache: "scale" needs 13 GB of each.
"""
import importlib.util
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from harness import COMMAND, SAMPLES  # noqa: E402
from orbit_archive import days_from, redate, simulate_day, write_archive  # noqa: E402
from stand_in_model import write_model  # noqa: E402


def measure(*commands):
    """Run the commands side by side, each with a new folder for "OUT". Return seconds and MB."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        runs = [subprocess.Popen(
            ["/usr/bin/time", "-f", "%M",
             *(f"{folder}/{index}" if word == "OUT" else str(word) for word in command)],
            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
            for index, command in enumerate(commands)]
        said = [run.communicate()[1] for run in runs]
        seconds = time.perf_counter() - start
    assert all(run.returncode == 0 for run in runs), said
    return seconds, max(int(text.split()[-1]) for text in said) / 1024


def measure_numpy(paths):
    """Without the time that Python takes to start."""
    spec = importlib.util.spec_from_file_location("baseline", SAMPLES / "bench/numpy_baseline.py")
    baseline = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(baseline)
    start = time.perf_counter()
    baseline.grid(paths)
    return time.perf_counter() - start, 0


def in_rounds(rounds, **trials):
    """Return each trial's seconds by round, and its most MB. Taking turns evens out a busy host."""
    os.sync()
    results = np.array([[trial() for trial in trials.values()] for _ in range(rounds)])
    return (SimpleNamespace(**dict(zip(trials, results[..., 0].T))),
            SimpleNamespace(**dict(zip(trials, results[..., 1].max(0)))))


def spread(values):
    return f"{np.median(values):.2f} ({values.min():.2f} to {values.max():.2f})"


def gridding(inputs, jobs):
    return COMMAND, "grid", inputs, "--keep-thin", "-j", jobs, "-o", "OUT"


def grid(folder, day):
    paths = write_archive(folder / "orbits", "a", day, days_from(2011, 6, 1, 122))
    one, two = (gridding(folder / "orbits", jobs) for jobs in (1, 2))
    seconds, memory = in_rounds(
        7, cat=lambda: measure(["cat", *paths]), numpy=lambda: measure_numpy(paths),
        one=lambda: measure(one), two=lambda: measure(two), pair=lambda: measure(one, one),
        bare=lambda: measure([*one, "--no-angle", "--no-diurnal"]))
    per_orbit = 1e3 / len(paths)
    print(f"grid, {len(paths)} orbits of {len(day[0]) / 1e6:.1f} MB\n"
          f"  ms an orbit: mwcdr {spread(seconds.one * per_orbit)}, "
          f"NumPy {spread(seconds.numpy * per_orbit)}\n"
          f"  one core: {spread(seconds.numpy / seconds.one)} times NumPy's speed, "
          f"{spread(seconds.one / seconds.cat)} times the cost of cat, {memory.one:.0f} MB\n"
          f"  two cores: {spread(seconds.one / seconds.two)} times one, {memory.two:.0f} MB\n"
          f"  two separate processes: {spread(2 * seconds.one / seconds.pair)} times one\n"
          f"  without the two adjustments: {spread(seconds.bare / seconds.one)} times the time")


def scale(folder, day):
    small, large = (len(write_archive(folder / str(days), "a", day, days_from(2011, 6, 1, days)))
                    for days in (43, 430))
    seconds, memory = in_rounds(5, small=lambda: measure(gridding(folder / "43", 1)),
                                large=lambda: measure(gridding(folder / "430", 1)))
    print(f"grid, {large} orbits against {small}: "
          f"{spread(seconds.large / large / (seconds.small / small))} times the time an orbit, "
          f"{memory.large:.0f} MB against {memory.small:.0f}")


def plan(folder, day):
    """Files of a header and one scan. A shard that gets no month leaves only the planning."""
    stubs = [orbit[:2 * 2560] for orbit in day]
    small, large = 50_000, 500_000
    for number, date in enumerate(days_from(1998, 6, 1, large // len(stubs) + 1)):
        dated = [redate(stub, date) for stub in stubs]
        for count in range(number * len(stubs), min((number + 1) * len(stubs), large)):
            month = folder / "orbits" / ("first" if count < small else "rest") / f"{date:%Y-%m}"
            month.mkdir(parents=True, exist_ok=True)
            (month / f"NSS.AMAX.NN.D{date:%y%j}.S0000.E0000.B{count:07}.GC").write_bytes(
                dated[count % len(stubs)])

    def planning(inputs):
        return measure([*gridding(inputs, 1), "--shard", "1/1000000"])

    seconds, memory = in_rounds(5, small=lambda: planning(folder / "orbits/first"),
                                large=lambda: planning(folder / "orbits"))
    print(f"planning {large} files: {spread(seconds.large)} s, {memory.large:.0f} MB; "
          f"{spread(seconds.large / large / (seconds.small / small))} times the time a file "
          f"of {small}, which take {memory.small:.0f} MB")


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

    def run(jobs, *inputs):
        return measure([COMMAND, "hydrology", *inputs, "--gfs", model, "-j", jobs, "-o", "OUT"])

    both = folder / "amsua", folder / "mhs"
    seconds, memory = in_rounds(
        5, numpy=lambda: measure_numpy(amsua), alone=lambda: run(1, both[0]),
        one=lambda: run(1, *both), two=lambda: run(2, *both))
    print(f"hydrology, {len(amsua)} orbits of each, in units of NumPy's time for an orbit\n"
          f"  one core: AMSU-A {spread(seconds.alone / seconds.numpy)}, "
          f"MHS {spread((seconds.one - seconds.alone) / seconds.numpy)}, {memory.one:.0f} MB\n"
          f"  two cores: {spread(seconds.one / seconds.two)} times one, {memory.two:.0f} MB")


def main():
    parts = {part.__name__: part for part in (grid, scale, plan, interrupt, hydrology)}
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder), simulate_day(Path(folder) / "first", "NOAA-18"))
        os.sync()


if __name__ == "__main__":
    main()
