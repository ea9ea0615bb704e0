"""Runs chains on simulated orbits, and reads angle and diurnal tables apart from the C++."""
from collections import namedtuple

import numpy as np
import xarray as xr

from harness import mwcdr

GRID_STEPS = ("layer", "grid:min-days=0")


def simulate(output, *steps, jobs=2, **options):
    """Run the simulator into some steps. It flies NOAA-14 in July 2003 unless told otherwise."""
    options = {"satellites": "NOAA-14", "from": "2003-07", "to": "2003-07", "days": 1, **options}
    source = "simulate:" + ",".join(f"{key}={value}" for key, value in options.items())
    words = [word for step in (source, *steps) for word in ("-s", step)]
    mwcdr("run", *words, "-j", jobs, "-o", output)
    return xr.load_dataset(output, decode_times=False) if output.suffix == ".nc" else output


def planted_faults(folder):
    """Return the rows of a dirty run's truth/faults.nc, with times in seconds since 1970."""
    table = xr.load_dataset(folder / "truth/faults.nc", decode_times=False)
    fault = namedtuple("Fault", list(table))
    return [fault(*row) for row in zip(*(table[name].values.tolist() for name in table))]


def area_mean(field):
    return float(field.weighted(np.cos(np.radians(field.latitude))).mean())


def rms(values):
    return float(np.sqrt(np.nanmean(np.square(values))))
