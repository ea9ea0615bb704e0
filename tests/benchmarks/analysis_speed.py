"""Times trend and report on a SIMULATED 47-year layer from 15 satellites, with CDO beside them.

Usage: analysis_speed.py FOLDER, which keeps the record and report.html; it needs 1 GB.
"""
import resource
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

from merge_accuracy import RESIDUALS, constellation, red_noise

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
import harness  # noqa: E402
import planted_grids as planted  # noqa: E402


def make_record(folder: Path) -> None:
    """Add weather, and a trend that varies from place to place, to the merge's constellation."""
    random = np.random.default_rng(0)
    months = planted.span("1978-12", "2025-12")
    waves = np.radians(planted.LONGITUDE)
    rates = (0.1 * planted.SINE ** 3 + 0.06 * (planted.LAND - 0.3)
             + 0.1 * np.sin(3 * waves + 5 * planted.SINE) * np.sin(np.pi * planted.SINE) ** 2)
    weather = (rates * planted.column(months - months.mean()) / 120
               + 0.2 * red_noise(random, (len(months), 1, 1), 0.85) * planted.COSINE
               + 0.3 * red_noise(random, (len(months), 1, 1), 0.3) * planted.SINE ** 3
               + random.normal(0, 0.2, (len(months), 72, 144)))
    for satellite in constellation(0, RESIDUALS["small"]):
        satellite.temperature += weather[satellite.months - months[0]]
        satellite.attributes["note_simulated"] = "SIMULATED data"
        satellite.write(folder / "grids", lean=True)
    harness.mwcdr("merge", folder / "grids", "--draws", "40", "-o", folder)
    shutil.rmtree(folder / "grids")


def cpu_seconds(*command: object) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(list(map(str, command)), check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(folder: Path) -> None:
    if not list(folder.glob("*_avrg_*.nc")):
        make_record(folder)
    record, = folder.glob("*_avrg_*.nc")
    commands: dict[str, list[object]] = {
        "trend": [harness.COMMAND, "trend", record],
        "trend map": [harness.COMMAND, "trend", record, "-o", folder / "map.nc"],
        "report": [harness.COMMAND, "report", record, "-o", folder],
        "CDO's trend map": ["cdo", "-L", "trend", "-ymonsub", record, "-ymonmean",
                            "-selyear,1979/1998", record, folder / "a.nc", folder / "b.nc"]}
    for name, command in commands.items():
        print(f"{name}: {cpu_seconds(*command):.2f} s of CPU")
    print(f"report.html: {(folder / 'report.html').stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
