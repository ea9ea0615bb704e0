"""Trend errors of the SIMULATED 1978-2025 record, from orbits, by region and over many seeds.

Usage: record_accuracy.py FOLDER [SEED]...    the default seeds are 11 to 20; tune on others

Each run takes about five minutes of processor time, and two run at once. What a run has found is
kept in FOLDER, so the benchmark can be stopped and started again.
"""
import io
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from harness import mwcdr  # noqa: E402

# Every day, every MSU scan, and one AMSU-A scan in 15.
FLIGHT = "simulate:from=1978-12,to=2025-12,footprints=AMSU-A:21600,vary=true"
# The steps of mwcdr record, with no files between.
STEPS = ["screen", "quality", "repair-heights", "angle", "diurnal", "layer", "grid:min-days=0",
         "correct-scan", "merge:method=joint+v4"]
VERSIONS = {"joint": "joint", "v4": "v04r00"}
REGIONS = ["global", "land", "ocean", "tropics", "tropical-land", "arctic", "antarctic"]
# The checks of quality.csv that may name each kind of fault. Roll goes to roll.csv instead.
CHECKS = {"orbits": "orbit step spike climatology noise", "months": "outlier orbit",
          "channels": "noise stuck drift table empty", "drifts": "drift", "heights": "height",
          "gaps": "part-month thin"}
IN_TTS = ["NOAA-10", "NOAA-11", "NOAA-12", "NOAA-14"]  # no layer reads the other MSUs' channel 3


def scores(folder: Path, method: str) -> pd.DataFrame:
    records = sorted(folder.glob(f"work/*_{VERSIONS[method]}_avrg_*"))
    said = mwcdr("recovery", *folder.glob("work/truth/T??.nc"), *records).stdout
    names = ["region", "layer", "planted", "recovered", "error", "low", "high", "covers"]
    rows = said[said.index("\nregion"):].split("\n", 2)[2]
    return pd.read_csv(io.StringIO(rows), sep=r"\s+", names=names).assign(method=method)


def fly(folder: Path, case: str, seed: int) -> pd.DataFrame:
    folder /= f"{case}-{seed}"
    if not (folder / "scores.csv").exists():
        source = f"{FLIGHT},seed={seed},dirty={str(case == 'dirty').lower()}"
        mwcdr("run", "-s", f"{source},make=truth", "-j", 1, "-o", folder / "work")
        words = [word for step in (source, *STEPS) for word in ("-s", step)]
        done = mwcdr("run", *words, "-j", 1, "-o", folder / "work")
        (folder / "log.txt").write_text(done.stderr + done.stdout)
        for path in folder / "work/quality.csv", *folder.glob("work/truth/faults.nc"):
            shutil.copy(path, folder)
        table = pd.concat(scores(folder, method) for method in VERSIONS)
        table.to_csv(folder / "scores.csv", index=False)
        shutil.rmtree(folder / "work")
    return pd.read_csv(folder / "scores.csv").assign(case=case, seed=seed)


def faults_named(folder: Path) -> pd.DataFrame:
    faults = xr.load_dataset(folder / "faults.nc").to_dataframe()
    is_unread = (faults.instrument == "MSU") & (faults.channel == 3) & ~faults.platform.isin(IN_TTS)
    faults = faults[faults.kind.isin(list(CHECKS)) & ~is_unread]
    rows = pd.read_csv(folder / "quality.csv").dropna(subset=["start"])
    start, end = (pd.to_datetime(rows[name], utc=True).dt.tz_localize(None)
                  for name in ("start", "end"))
    slack = pd.Timedelta(0), pd.Timedelta(days=1)  # a month may end where its gap begins
    return faults.assign(named=[
        ((rows.platform == fault.platform) & rows.check.isin(CHECKS[fault.kind].split())
         & (start <= fault.end) & (end >= fault.start - slack[fault.kind == "gaps"])
         ).any() for fault in faults.itertuples()])


def main(name: str, *typed_seeds: str) -> None:
    folder, seeds = Path(name), [int(seed) for seed in typed_seeds] or range(11, 21)
    runs = [(case, seed) for seed in seeds for case in ("clean", "dirty")]
    with ThreadPoolExecutor(2) as pool:
        table = pd.concat(pool.map(lambda run: fly(folder, *run), runs))
    table["covers"] = table.covers == "yes"
    for method, rows in table.groupby("method"):
        errors = rows.pivot_table("error", ["case", "layer"], "region",
                                  lambda values: np.sqrt(np.mean(values ** 2)))
        covered = rows.pivot_table("covers", ["case", "layer"], "region", "sum")
        print(f"{method}: rms error in K/decade\n{errors[REGIONS].round(4)}\n")
        print(f"{method}: intervals that cover, of {len(seeds)}\n{covered[REGIONS]}\n")
    faults = pd.concat(faults_named(folder / f"dirty-{seed}") for seed in seeds)
    print(faults.groupby(["kind", "form"]).named.agg(named="sum", planted="count"))
    print("warnings in the clean runs:", sum(
        (folder / f"clean-{seed}/log.txt").read_text().count("warning:") for seed in seeds))


if __name__ == "__main__":
    main(*sys.argv[1:])
