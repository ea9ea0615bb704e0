"""Monthly maps with planted trends, in our layout and in those of other groups."""
import json

import netCDF4
import numpy as np

from harness import mwcdr
from planted_grids import LAND, LATITUDE, LONGITUDE, SINE, column, scene, span

MONTHS = span("1990-01", "1999-12")
# K/decade: it rises to the north, is larger over land, and varies with longitude.
RATES = 0.2 + 0.3 * SINE + 0.1 * (LAND >= 0.5) + 0.05 * np.sin(np.radians(LONGITUDE))


def anomalies(rates=RATES, months=MONTHS):
    return rates * column(months - months.mean()) / 120


def temperatures(seed=1):
    noise = np.random.default_rng(seed).normal(0, 0.1, (len(MONTHS), 72, 144))
    return 250 + scene(MONTHS) + anomalies() + noise


def write_maps(path, values, months=MONTHS, *, variable="brightness_temperature", time="time",
               latitude=LATITUDE, longitude=LONGITUDE, pressure=None, **attributes):
    """With `time="months"` the axis is RSS's. NaN is written as an undeclared -9999."""
    axes = {time: ((months - 1978 * 12, "months since 1978-1-1 0:0:0") if time == "months" else
                   ((months - 1970 * 12).astype("M8[M]").astype("M8[D]").astype(float) + 14,
                    "days since 1970-01-01")),
            **({"plev": (pressure, "Pa")} if pressure is not None else {}),
            "latitude": (latitude, "degrees_north"), "longitude": (longitude, "degrees_east")}
    with netCDF4.Dataset(path, "w") as file:
        file.setncatts(attributes)
        for name, (centres, units) in axes.items():
            file.createDimension(name, len(centres))
            file.createVariable(name, "f8", (name,))[:] = centres
            file[name].units = units
        file.createVariable(variable, "f4", tuple(axes))[:] = np.nan_to_num(values, nan=-9999)
    return path


def results(recipe, *arguments):
    return json.loads(mwcdr(recipe, *arguments, "--json").stdout)
