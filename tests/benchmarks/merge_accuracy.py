"""Trend errors of the merge on simulated constellations that fly the real orbits.

Usage: merge_accuracy.py small|large [--all-months]    accuracy, by size of diurnal residual
       merge_accuracy.py speed                         time and memory; needs 3 GB in TMPDIR
"""
import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Iterator

import netCDF4
import numpy as np
from numpy.typing import NDArray

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
import harness  # noqa: E402
import planted_grids as planted  # noqa: E402

Array = NDArray[np.float64]
MSU = ["TIROS-N"] + [f"NOAA-{number:02}" for number in (6, 7, 8, 9, 10, 11, 12, 14)]
AMSU = ["NOAA-15", "NOAA-18", "NOAA-19", "AQUA", "METOP-A", "METOP-B"]
RESIDUALS = {"small": 0.03, "large": 0.15}  # K over land; a fifth of that over ocean
CASES = {
    "offsets alone": ["--draws", "0", "--fit", "offsets"],
    "v4": ["--draws", "40"],
    "v4, repeated five times": ["--draws", "0", "--fit",
                                ",".join(["target,diurnal,offsets,scene"] * 5)],
    "joint": ["--draws", "40", "--method", "joint"],
}


def orbit(name: str) -> tuple[NDArray[np.int64], Array]:
    with open(harness.SAMPLES / "records/data/orbits/orbit_monthly.csv") as table:
        rows = [row for row in csv.DictReader(table)
                if row["satellite"] == name and row["month"] >= "1978-12"]
    return (planted.span(rows[0]["month"], rows[-1]["month"]),
            np.array([float(row["ltan_hours"]) for row in rows]))


def red_noise(random: np.random.Generator, shape: tuple[int, ...], lag: float) -> Array:
    """Return unit variance, correlated along the first axis."""
    noise = random.normal(size=shape)
    for i in range(1, len(noise)):
        noise[i] = lag * noise[i - 1] + np.sqrt(1 - lag ** 2) * noise[i]
    return noise


def sampling_noise(random: np.random.Generator, months: int) -> Any:
    """Return 0.01 K shared by the globe, and zonal noise that grows to the poles and over land."""
    ocean, land = (size * red_noise(random, (72, months), 0.6).T[..., None]
                   * (1 + 2 * planted.SINE ** 2) for size in (0.03, 0.06))
    return 0.01 * red_noise(random, (months, 1, 1), 0.3) + planted.blend(ocean, land)


def diurnal_residual(random: np.random.Generator, size: float) -> Any:
    """Return a0 to b2 as maps. Annual terms fade to the poles; seasonal ones change sign."""
    shapes = [planted.COSINE, 0.3 * planted.SINE, 0.3 * planted.SINE] * 2
    return np.array([shape * planted.blend(random.normal(0, size / 5), random.normal(0, size))
                     for shape in shapes])


def constellation(seed: int, size: float) -> Iterator[Any]:
    random = np.random.default_rng(seed)
    residual = diurnal_residual(random, size)
    for name in MSU + AMSU:
        months, hours = orbit(name)
        satellite = planted.Satellite(name, months, "MSU" if name in MSU else "AMSU-A")
        year, angle = planted.season(months), 2 * np.pi * planted.column(hours) / 12
        phases = random.uniform(0, 2 * np.pi, 2)
        # The sun's angle to the orbit warms the target, so it follows the crossing time.
        swing = (random.uniform(2, 4) * np.sin(angle + phases[0])
                 + random.uniform(0.5, 2) * np.sin(year + phases[1] + angle / 2)
                 + 0.3 * red_noise(random, year.shape, 0.7))
        error = (random.normal(0, 0.3) + random.normal(0, 0.1) * planted.COSINE
                 + random.normal(0, 0.1) * planted.LAND
                 + random.normal(0.016, 0.021) * (swing - swing.mean())
                 + planted.diurnal(residual * (1 if name in MSU else 1.4), hours, months)
                 + sampling_noise(random, len(months)))
        if name in MSU:
            error += random.normal(0, 0.006) * planted.scene(months)
        else:
            error += (0.5 + planted.LAND) * (1 + 0.3 * planted.SINE * np.cos(year))
        satellite.temperature += error
        satellite.target, satellite.hours = 285 + swing, hours
        yield satellite


def true_trend() -> float:
    """Return that of the truth's anomalies from 1979-1998."""
    months = planted.span("1978-12", "2025-12")
    return float(planted.TREND * np.polyfit(months, months - months % 12, 1)[0])


def accuracy(folder: Path, residual: str, flags: list[str], count: int = 50) -> None:
    cases = [case for case in CASES if (residual == "small" and not flags)
             or case in ("v4", "joint")]
    results: dict[str, list[tuple[float, float, bool, bool]]] = {case: [] for case in cases}
    truth = true_trend()
    for seed in range(count):
        for satellite in constellation(seed, RESIDUALS[residual]):
            satellite.write(folder / "grids", lean=True)
        for case in cases:
            done = harness.mwcdr("merge", folder / "grids", *CASES[case], "--seed", seed, "-j", 1,
                                 *flags, "-o", folder / "record.nc")
            with netCDF4.Dataset(folder / "record.nc") as record:
                low, high = getattr(record, "trend_interval_95", (np.nan, np.nan))
                results[case].append((record.trend - truth, getattr(record, "trend_spread", np.nan),
                                      low <= truth <= high, "drifts" in done.stderr))
        print(seed, *("{:+.4f} ({:.4f} {:d} {:d})".format(*rows[-1]) for rows in results.values()),
              file=sys.stderr)
    print("| method | rms error | rms stated spread | 95% interval covers | false drift warnings |")
    for case, rows in results.items():
        error, spread, covered, warned = np.array(rows).T
        stated = f"{np.sqrt(np.mean(spread ** 2)):.4f} | {covered.sum():.0f} of {count}"
        print(f"| {case} | {np.sqrt(np.mean(error ** 2)):.4f} "
              f"| {'|' if np.isnan(spread).all() else stated} | {warned.sum():.0f} |")


def speed(folder: Path) -> None:
    random = np.random.default_rng(0)
    for satellite in constellation(0, RESIDUALS["small"]):
        satellite.temperature += random.normal(0, 0.3, satellite.temperature.shape)
        satellite.write(folder / "grids")
    for options in map(str.split, ["--method v4", "--method joint", "--ensemble 100"]):
        start = time.perf_counter()
        process = subprocess.Popen([harness.COMMAND, "merge", folder / "grids", *options,
                                    "-o", folder / "out"], stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        print(f"{' '.join(options) }: {time.perf_counter() - start:.1f} s, "
              f"CPU {usage.ru_utime + usage.ru_stime:.1f} s, {usage.ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        if sys.argv[1:] == ["speed"]:
            speed(Path(scratch))
        else:
            accuracy(Path(scratch), sys.argv[1], sys.argv[2:])
