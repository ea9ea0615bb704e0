"""Derive orbits/history.csv: the months between which a straight line follows each orbit.

Usage: history.py ORBIT_MONTHLY_CSV SATELLITES_CSV OUTPUT
"""
import csv
import sys

import numpy as np
from numpy.typing import NDArray

TOLERANCES = np.array([0.02, 0.3])  # hours, km
HEADER = """\
# Local time of the northbound equator crossing and mean height above WGS84, in mid-month. Linear
# between rows to 0.02 h and 0.3 km. From CM SAF's CLARA-A3 table and two-line element sets.
# Crossing times are verified; heights before 2007 are mostly modelled, to about 3.5 km. Use them to
# simulate, never to correct real data. Each plugin folder may have a table of this name.
platform,month,crossing_hour,height_km
"""


def corners(values: NDArray[np.float64], first: int, last: int) -> list[int]:
    """Douglas and Peucker's simplification: the rows to keep after `first`, up to `last`."""
    line = np.linspace(values[first], values[last], last - first + 1)
    misses = (abs(values[first:last + 1] - line) / TOLERANCES).max(1)
    if misses.max() <= 1:
        return [last]
    worst = first + int(misses.argmax())
    return corners(values, first, worst) + corners(values, worst, last)


def main(monthly: str, satellites: str, output: str) -> None:
    with open(monthly, encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    with open(satellites, encoding="utf-8") as file:
        platforms = [row["platform"] for row in csv.DictReader(x for x in file if x[0] != "#")]
    with open(output, "w", encoding="utf-8") as file:
        file.write(HEADER)
        for platform in platforms:
            own = [row for row in rows if row["satellite"].replace("-0", "-") == platform.upper()]
            values = np.array([[row["ltan_hours"], row["mean_height_km"]] for row in own], float)
            for i in [0] + corners(values, 0, len(own) - 1):
                file.write(f"{platform},{own[i]['month']},{values[i, 0]:.2f},{values[i, 1]:.1f}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
