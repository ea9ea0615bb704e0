"""Derives surface/cells.nc from the land mask and ERA5's surface geopotential on a 1 degree grid.

Usage: cells.py land_mask.nc ERA5_GEOPOTENTIAL.nc OUTPUT
"""
import sys

import netCDF4
import numpy as np
from numpy.typing import NDArray

Field = NDArray[np.float64]
GRAVITY = 9.80665


def read_land(path: str) -> Field:
    with netCDF4.Dataset(path) as table:
        count, column = table["shore_count"][:], table["shore_column"][:]
    shores = np.zeros((len(count), 2 * len(count)), dtype=np.int16)
    shores[np.repeat(np.arange(len(count)), count), column] = 1
    return np.asarray(shores.cumsum(axis=1) % 2, dtype=np.float64)


def read_era5(path: str, name: str) -> Field:
    """Return a field on half-degree pixels, each from the nearest of ERA5's points."""
    with netCDF4.Dataset(path) as era5:
        assert era5["latitude"][0] == 90 and era5["longitude"][0] == 0
        field = np.asarray(era5[name][0, ::-1], dtype=np.float64)
    assert field.shape == (181, 360)
    return np.roll(field.repeat(2, axis=0).repeat(2, axis=1)[1:-1], -1, axis=1)


def cell_means(pixels: Field) -> Field:
    area = np.diff(np.sin(np.radians(np.linspace(-90, 90, len(pixels) + 1)))).reshape(72, -1, 1)
    rows = pixels.reshape(72, area.shape[1], 144, -1).mean(axis=3)
    return np.asarray((rows * area).sum(axis=1) / area.sum(axis=1))


def add_axes(table: netCDF4.Dataset) -> None:
    table.Conventions = "CF-1.8"
    for name, first, count, units in [("latitude", -88.75, 72, "degrees_north"),
                                      ("longitude", 1.25, 144, "degrees_east")]:
        table.createDimension(name, count)
        axis = table.createVariable(name, "f8", [name])
        axis.setncatts({"standard_name": name, "units": units})
        axis[:] = first + 2.5 * np.arange(count)


def main(mask: str, geopotential: str, output: str) -> None:
    with netCDF4.Dataset(output, "w") as table:
        table.title = "Area means of land fraction and terrain height in 2.5 degree cells"
        add_axes(table)
        for name, values, units, source in [
            ("land_fraction", cell_means(read_land(mask)), "1",
             "GSHHG 2.3.7 (Wessel and Smith 1996; LGPL 3 or later)"),
            ("terrain_height", cell_means(read_era5(geopotential, "z") / GRAVITY).round(), "m",
             "ERA5 (Hersbach et al. 2020). Contains modified Copernicus Climate Change Service "
             "information 2020."),
        ]:
            field = table.createVariable(name, "f4", ["latitude", "longitude"], zlib=True)
            field.setncatts({"units": units, "source": source})
            field[:] = values


if __name__ == "__main__":
    main(*sys.argv[1:])
