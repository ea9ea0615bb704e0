#!/usr/bin/python3
"""Make antenna/AMSU-A.csv from CRTM's antenna efficiencies.

    space_fractions.py EFFICIENCIES.csv > AMSU-A.csv

The input lists the values of the files amsua_*.ACCoeff.nc (NOAA-EMC/GDASApp, parm/ioda/bufr2ioda)
in the columns satellite, channel, fov, earth, platform and space. The three fractions sum to 1, so
the correction needs only the last. Satellites with the same table share its rows.
"""
import csv
import sys
from collections import defaultdict

HEADER = """\
# The fraction of the AMSU-A antenna pattern that sees space, by channel and view.
# From JCSDA CRTM's tables, which are mostly AAPP's (single source).
# Made by derive/space_fractions.py."""


def platform_name(code: str) -> str:
    """Spell n15 as NOAA-15, and metop-a as MetOp-A."""
    return f"MetOp-{code[-1].upper()}" if code.startswith("metop") else f"NOAA-{code[1:]}"


def main(path: str) -> None:
    fractions: dict[str, dict[tuple[int, int], str]] = defaultdict(dict)
    with open(path, encoding="utf-8") as file:
        for row in csv.DictReader(file):
            total = sum(float(row[part]) for part in ("earth", "platform", "space"))
            if abs(total - 1) > 1e-3:
                sys.exit(f"the fractions sum to {total} in {row}")
            place = int(row["channel"]), int(row["fov"])
            fractions[platform_name(row["satellite"])][place] = row["space"]
    views = range(1, 31)
    print(HEADER)
    print("platforms,channel," + ",".join(f"view_{view}" for view in views))
    for platform, table in fractions.items():
        alike = [name for name, other in fractions.items() if other == table]
        if platform == alike[0]:
            for channel in range(1, 16):
                print(" ".join(alike), channel, *(table[channel, view] for view in views), sep=",")


if __name__ == "__main__":
    main(sys.argv[1])
