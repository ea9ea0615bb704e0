"""Derives surface/dryness.nc from ERA5's monthly means on a 1 degree grid.

Usage: dryness.py OUTPUT LAND_FRACTION.nc T2M.nc DEW_POINT.nc [T2M.nc DEW_POINT.nc]...
"""
import sys

import netCDF4
import numpy as np
from cells import Field, add_axes, cell_means, read_era5


def main(output: str, land_fraction: str, *months: str) -> None:
    land = read_era5(land_fraction, "lsm") + 1e-6  # a cell without land takes the sea's value
    depression: Field = np.mean([read_era5(air, "t2m") - read_era5(dew, "d2m")
                                 for air, dew in zip(months[::2], months[1::2])], axis=0)
    with netCDF4.Dataset(output, "w") as table:
        table.title = "How far the dew point lies below the air temperature, over each cell's land"
        add_axes(table)
        field = table.createVariable("dew_point_depression", "f4", ["latitude", "longitude"],
                                     zlib=True)
        field.units = "K"
        field.source = ("ERA5 at 2 m (Hersbach et al. 2020). Contains modified Copernicus Climate "
                        "Change Service information 2020.")
        field[:] = (2 * cell_means(land * depression) / cell_means(land)).round() / 2


if __name__ == "__main__":
    main(*sys.argv[1:])
