"""Derives surface/land_mask.nc from GSHHG. Needs Debian's gmt and gmt-gshhg-low.

Usage: land_mask.py OUTPUT
"""
import subprocess
import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
from numpy.typing import NDArray

PIXELS_PER_DEGREE = 16
# Intermediate resolution. Ocean, land, lake, island in a lake, pond on such an island.
COMMAND = ["gmt", "grdlandmask", "-R0/360/-90/90", f"-I{1 / PIXELS_PER_DEGREE}", "-r", "-Di",
           "-N0/1/0/1/0", "-Gmask.nc=nb"]


def rasterise() -> NDArray[np.int8]:
    """Return 1 for land at each pixel's centre, in rows from the south and columns from 0 E."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(COMMAND, cwd=folder, check=True)
        with netCDF4.Dataset(Path(folder) / "mask.nc") as grid:
            assert grid["lat"][0] < 0 < grid["lon"][0] < 1
            return np.asarray(grid["z"][:], dtype=np.int8)


def main(output: str) -> None:
    land = rasterise()
    shores = np.diff(land, axis=1, prepend=0) != 0
    with netCDF4.Dataset(output, "w") as table:
        table.title = "Land mask, as the shores along each row of pixels"
        table.source = "GSHHG 2.3.7 (Wessel and Smith 1996; LGPL 3 or later): " + " ".join(COMMAND)
        table.comment = ("Rows run from the south and columns east from 0. A row starts as water "
                         "and changes at each shore. Lakes are water; ice shelves are land.")
        table.createDimension("row", len(land))
        table.createDimension("shore", shores.sum())
        count = table.createVariable("shore_count", "i2", ["row"], zlib=True, complevel=9)
        count.sample_dimension = "shore"
        count[:] = shores.sum(axis=1)
        column = table.createVariable("shore_column", "i2", ["shore"], zlib=True, complevel=9)
        column.long_name = "first column beyond the shore"
        column[:] = np.nonzero(shores)[1]


if __name__ == "__main__":
    main(*sys.argv[1:])
