"""Reads angle and diurnal tables apart from the C++, as docs/tables.md lays them out."""
import numpy as np
import xarray as xr

from harness import ROOT


def default_table(kind, instrument):
    return ROOT / "products" / kind / f"{instrument}.nc"


def terms_by_cell(path, channel, month):
    """Return (latitude, longitude, term); any higher harmonics follow the first twelve terms."""
    with xr.open_dataset(path) as table:
        terms = np.hstack([table[name].sel(channel=channel, month=month).values
                           for name in ("coefficient", "higher_coefficient") if name in table])
        return terms[table.zone_of_cell.values]


def terms_by_footprint(path, channel, month, swath):
    rows = ((swath.latitude.values.astype(float) + 90) // 2.5).astype(int)
    columns = (swath.longitude.values.astype(float) % 360 // 2.5).astype(int)
    return terms_by_cell(path, channel, month)[rows, columns]


def limb(terms, incidence):
    versine = 1 - np.cos(np.radians(incidence))
    return sum(terms[..., k] * versine ** (k + 1) for k in range(4))


def daily_cycle(terms, hour, incidence):
    slant = np.sin(np.radians(incidence)) ** 2
    return sum((terms[..., first + j] + slant * terms[..., first + j + 6])
               * (np.sin if j % 2 else np.cos)((first // 4 + j // 2 + 1) * hour * np.pi / 12)
               for first in range(0, terms.shape[-1], 12) for j in range(6))
