"""A small invented reanalysis, laid out as ERA5 is."""
import tempfile
from pathlib import Path

import numpy as np
import xarray as xr

LEVELS = np.array([1000, 925, 850, 700, 500, 400, 300, 200, 150, 100, 70, 50, 30, 10, 5, 1.0])


def as_bytes(dataset):
    """Return a dataset as a NetCDF-3 file."""
    with tempfile.TemporaryDirectory() as folder:
        dataset.to_netcdf(path := Path(folder) / "file.nc", format="NETCDF3_64BIT")
        return path.read_bytes()


def reanalysis(times=("2020-01-01", "2020-02-01"), step=30):
    grid = xr.Dataset(coords={
        "time": np.array(times, "datetime64[ns]"),
        "level": ("level", LEVELS, {"units": "hPa"}),
        "latitude": np.arange(90, -91, -step, dtype=float),
        "longitude": np.arange(0, 360, step, dtype=float)})
    north, east = np.radians(grid.latitude), np.radians(grid.longitude)
    sea_level = 270 + 0 * east + 25 * np.cos(north) + 4 * np.sin(north) + grid.time.dt.month
    air = (np.maximum(sea_level * (grid.level / 1013) ** 0.19, 212)
           + 12 * np.maximum(np.log(30 / grid.level), 0))
    land = (np.sin(east) > 0.1) + 0 * north
    pressure = 1013 - 200 * land * np.sin(east) ** 2 + 0 * sea_level
    fields = {"t": (air, "K"), "q": (0.008 * (grid.level / 1000) ** 4 + 0 * air, "kg kg**-1"),
              "sp": (100 * pressure, "Pa"), "skt": (sea_level * (pressure / 1013) ** 0.19, "K"),
              "lsm": (land, "(0 - 1)")}
    for name, (values, units) in fields.items():
        grid[name] = values.reset_coords(drop=True).variable
        grid[name].attrs = {"units": units}
    return grid.transpose("time", "level", "latitude", "longitude")
