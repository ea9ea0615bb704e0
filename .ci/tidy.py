"""Runs clang-tidy on every C and C++ file, a whole target or folder at a time.

Most of its time goes on the standard headers, so one large translation unit is far quicker than
many small ones. A unit that has passed is not run again until a file that it includes changes.
"""
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
WORK = BUILD / "tidy"
Unit = tuple[Path, list[str]]  # a source file, and the compiler's flags


def project_files(*patterns: str) -> list[Path]:
    listing = subprocess.check_output(
        ["git", "ls-files", "--cached", "--others", "--exclude-standard", "--", *patterns],
        cwd=ROOT, text=True)
    return [ROOT / name for name in listing.splitlines()]


def built_units() -> list[Unit]:
    units = []
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        flags = re.findall(r"(?<= )(?:-[ID]\S+|-isystem \S+|-std=\S+)", entry["command"])
        words = [word.replace('\\"', '"') for flag in flags for word in flag.split()]
        units.append((Path(entry["file"]), words))
    return units


def other_units(built: list[Unit]) -> list[Unit]:
    """Return units for the files that the main build leaves out: examples, fuzz targets."""
    covered = {path for path, _ in built}
    for path, _ in built:
        covered.update(map(Path, re.findall(r'#include "(/.*)"', path.read_text())))
    headers = sorted(ROOT.glob("sdk/**/include")) + [ROOT / "sensors", ROOT / "framework", ROOT]
    flags = [f"-I{folder}" for folder in headers] + ['-DMWCDR_VERSION="0"']
    flags += ["-isystem", "/usr/include/hdf5/serial"]
    units: list[Unit] = []
    folders: dict[Path, list[Path]] = {}
    for path in set(project_files("*.c", "*.cpp")) - covered:
        if path.suffix == ".c":
            units.append((path, [f"-I{path.parent}", *flags, "-std=c11"]))
        else:
            folders.setdefault(path.parent, []).append(path)
    for folder, paths in folders.items():
        unit = WORK / ("_".join(folder.relative_to(ROOT).parts) + ".cpp")
        unit.write_text("".join(f'#include "{path}"\n' for path in sorted(paths)))
        units.append((unit, [*flags, "-std=c++20"]))
    return units


def fingerprint(unit: Unit) -> str:
    source, flags = unit
    rule = subprocess.run(["cc", "-MM", *flags, source], capture_output=True, text=True,
                          check=False)
    digest = hashlib.sha256(repr(unit).encode())
    for name in [str(ROOT / ".clang-tidy"), *rule.stdout.replace("\\\n", "").split()[1:]]:
        digest.update(Path(name).read_bytes())
    return digest.hexdigest()


def passes(unit: Unit) -> bool:
    stamp = WORK / fingerprint(unit)
    if stamp.exists():
        return True
    done = subprocess.run(
        ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", unit[0], "--", *unit[1]],
        capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stdout + done.stderr, flush=True)
        return False
    stamp.touch()
    return True


def main() -> int:
    """Arguments, if any, choose the units whose paths hold one of them."""
    WORK.mkdir(exist_ok=True)
    built = built_units()
    units = [unit for unit in built + other_units(built)
             if any(word in str(unit[0]) for word in sys.argv[1:] or [""])]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        failed = list(pool.map(passes, units)).count(False)
    print(f"clang-tidy: {len(units)} units, {failed} with findings")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
