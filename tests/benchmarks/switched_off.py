"""The trend error of the SIMULATED 1978-2025 record with each adjustment switched off in turn.

Usage: switched_off.py [SEED]    about 20 minutes of processor time, and 1.5 GB in TMPDIR
"""
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from harness import mwcdr  # noqa: E402

LAYERS = ["TLT", "TMT", "TTS", "TLS"]
THINNING = "days=6,footprints=MSU:37000+AMSU-A:14000"  # that of examples/quickstart.sh
MERGES = {"no target factors": ["--target-pull", "1e6"],
          "no diurnal optimisation": ["--fit", "target,offsets,scene"],
          "no offsets": ["--fit", "target,scene"]}


def fly(seed: str, output: Path, *steps: str) -> None:
    chain = [f"simulate:from=1978-12,to=2025-12,{THINNING},seed={seed}", "screen", *steps]
    mwcdr("run", *[word for step in chain for word in ("-s", step)], "-o", output)


def report(name: str, folder: Path) -> None:
    lines = mwcdr("recovery", folder / "truth", folder / name).stdout.splitlines()[2:6]
    errors = {line.split()[0]: line.split()[-1] for line in lines}
    print(f"| {name} | " + " | ".join(errors[layer] for layer in LAYERS) + " |", flush=True)


def main(seed: str = "1") -> None:
    gridding = ("layer", "grid:min-days=0")
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(2) as pool:
        folder = Path(name)

        def by_adjustments(case: str, *steps: str) -> None:
            fly(seed, folder / case, *steps, *gridding, "merge:draws=0")
            report(case, folder)

        def by_merge(case: str, *options: str) -> None:
            mwcdr("merge", folder / "grids", "--draws", "0", *options, "-o", folder / case)
            report(case, folder)

        mwcdr("simulate", "--from", "1978-12", "--to", "2025-12", "--make", "truth", "-o", folder)
        print("| error, K/decade | " + " | ".join(LAYERS) + " |\n" + "|---" * 5 + "|", flush=True)
        jobs = [pool.submit(by_adjustments, "no angle", "diurnal"),
                pool.submit(by_adjustments, "no model diurnal", "angle")]
        fly(seed, folder / "grids", "angle", "diurnal", *gridding)
        by_merge("all on")
        print(mwcdr("fit-scan", folder / "grids", "-o", folder / "fit").stdout, file=sys.stderr)
        jobs.append(pool.submit(by_adjustments, "with roll and view offsets",
                                f"angle:scan-corrections={folder}/fit", "diurnal"))
        jobs += [pool.submit(by_merge, case, *options) for case, options in MERGES.items()]
        for job in jobs:
            job.result()


if __name__ == "__main__":
    main(*sys.argv[1:])
