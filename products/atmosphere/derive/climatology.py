"""Derive atmosphere/climatology.nc: an approximate zonal-mean year over ocean and land.

Usage: climatology.py SAMPLES OUTPUT, where SAMPLES holds rtm/data and records/data.

Only January (ERA5) and June (NCEP) are known on all levels. An annual cosine joins them, and is
then bent to pass through the twelve months of ERA-40 (850, 500, 200 hPa) and ERA-Interim (2 m).
"""
import sys
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import NDArray

Field = NDArray[np.float64]

LATITUDES = np.arange(-88.75, 90, 2.5)
LONGITUDES = np.arange(1.25, 360, 2.5)
LEVELS = np.array([1000, 925, 850, 700, 600, 500, 400, 300, 250, 200, 150, 100, 70, 50, 30, 20, 10,
                   5, 2, 1], dtype=float)
SEASONS = ["DJF", "MAM", "JJA", "SON"]
SOURCE = ("ERA5 January 2024 and March 2020 (Copernicus Climate Change Service), NCEP/NCAR June "
          "mean, ERA-40 and ERA-Interim monthly climatologies (ECMWF); tide from radio occultation "
          "(Sweeney, TLS_diurnal_climatology, MIT licence)")


def resample(values: Field, old: Field, new: Field, axis: int, period: Any = None) -> Field:
    """Interpolate linearly along one axis, holding the end values."""
    order = np.argsort(old)
    matrix = np.array([np.interp(new, old[order], unit[order], period=period)
                       for unit in np.eye(len(old))])
    return np.moveaxis(np.tensordot(values, matrix, (axis, 0)), -1, axis)


def read(path: Path, name: str) -> Field:
    with netCDF4.Dataset(path) as file:
        return np.asarray(file[name][:].astype(float).filled(0)).squeeze()


def read_cells(path: Path, name: str) -> Field:
    """Read a variable on the 2.5 degree grid."""
    with netCDF4.Dataset(path) as file:
        north, east = file[name].dimensions[-2:]
    rows = resample(read(path, name), read(path, north), LATITUDES, -2)
    return resample(rows, read(path, east), LONGITUDES, -1, 360)


def on_levels(values: Field, pressures: Field, axis: int = 0) -> Field:
    return resample(values, np.log(pressures), np.log(LEVELS), axis)


def at_surface(air: Field, pressure: Field) -> Field:
    """Interpolate (level, latitude, longitude) to each cell's surface pressure."""
    shares = np.array([np.interp(-np.log(pressure), -np.log(LEVELS), unit)
                       for unit in np.eye(len(LEVELS))])
    return np.asarray((air * shares).sum(0))


def year_from(january: Field, june: Field) -> Field:
    """Twelve months on a cosine with its extremes in January and July."""
    wave = np.cos(np.arange(12) * np.pi / 6)
    share = (1 - wave) / (1 - wave[5])
    return np.asarray(january + np.multiply.outer(share, june - january))


def air_temperature(data: Path) -> Field:
    """Return (month, level, latitude, longitude)."""
    era5 = data / "era5_2024_01/era5_T_3D_360_181_2024_01.nc"
    ncep = data / "climatology/NCEP_06_climo.nc"
    era40 = data / "climatology/ta_ERA40_000001-000012_ac.nc"
    january = on_levels(read_cells(era5, "t"), read(era5, "pressure_level"))
    june = on_levels(read_cells(ncep, "T"), read(ncep, "lev"))
    # NCEP ends at 10 hPa. Above it, June is the other hemisphere's January.
    june[LEVELS < 10] = january[LEVELS < 10, ::-1].mean(-1, keepdims=True)
    air = year_from(january, june)
    known = read(era40, "plev") / 100
    error = read_cells(era40, "ta") - air[:, [list(LEVELS).index(level) for level in known]]
    fading = np.concatenate([error, np.zeros_like(error[:, :1])], axis=1)
    return air + on_levels(fading, np.append(known, 70), 1)


def ice_fraction(data: Path, near_surface: Field, ocean: Field) -> Field:
    """Sea ice from the air temperature of the last month and of the year, as in two real months."""
    chill = (np.roll(near_surface, 1, 0) + near_surface.mean(0)) / 2
    seen = np.array([
        read_cells(data / "era5_2024_01/era5_SeaIce_2D_360_181_2024_01.nc", "siconc"),
        read_cells(data / "era5_2020_surface/era5_SeaIce_2D_360_181_2020_03.nc", "siconc")])
    open_sea = ocean > 0.99
    bins = np.clip(np.round(chill[[0, 2]][:, open_sea] / 2) * 2, 256, 280)
    centres = np.unique(bins)
    means = [seen[:, open_sea][bins == centre].mean() for centre in centres]
    return np.asarray(np.interp(chill, centres, means))


def tide(folder: Path) -> Field:
    """Return (month, latitude, term): cosine and sine of the first and second daily harmonics."""
    seasons = []
    for season in SEASONS:
        path = folder / f"{season}_TLSDiurnalCycles.nc"
        phase = read(path, "time") * np.pi / 12
        waves = np.array([np.cos(phase), np.sin(phase), np.cos(2 * phase), np.sin(2 * phase)])
        terms = (2 / len(phase) * waves @ read(path, "RO")).T
        seasons.append(resample(terms, read(path, "lat"), LATITUDES, 0))
    at_poles = np.clip((90 - abs(LATITUDES)) / 15, 0, 1)[:, None]
    months = resample(np.array(seasons), np.arange(0., 12, 3), np.arange(12.), 0, 12)
    return np.asarray(months * at_poles)


def zonal(values: Field, share: Field) -> Field:
    """Mean along each row by this share of its cells; a row with none of it takes them all."""
    weights = share + 1e-3
    return np.asarray((values * weights).sum(-1) / weights.sum(-1))


def derive(samples: Path) -> dict[str, tuple[tuple[str, ...], Field, str, str]]:
    data = samples / "rtm/data"
    land = read_cells(data / "era5_2024_01/era5_land_frac_2D_360_181_2024_01.nc", "lsm")
    pressure = read_cells(data / "era5_2024_01/era5_PS_2D_360_181_2024_01.nc", "sp") / 100
    near_surface = read_cells(
        data / "climatology/tas_pcmdi-metrics_Amon_ERAINT_198901-200911-clim.nc", "tas")
    air = air_temperature(data)
    excess = near_surface - np.array([at_surface(month, pressure) for month in air])
    shares = [(1 - land) ** 4, land ** 4]  # coasts count for little in either
    sea_level = zonal(pressure, shares[0])
    known = shares[0].sum(-1) > 5
    return {
        "air_temperature": (("month", "latitude", "surface", "pressure"),
                            np.array([zonal(air, s) for s in shares]).transpose(1, 3, 0, 2),
                            "K", "air temperature over ocean and over land"),
        "surface_excess": (("month", "latitude", "surface"),
                           np.stack([zonal(excess, s) for s in shares], -1),
                           "K", "2 m temperature less air_temperature at the surface pressure"),
        "sea_ice_fraction": (("month", "latitude"),
                             zonal(ice_fraction(data, near_surface, 1 - land), shares[0]),
                             "1", "share of the ocean that is ice"),
        "sea_level_pressure": (("latitude",),
                               np.interp(LATITUDES, LATITUDES[known], sea_level[known]),
                               "hPa", "mean pressure over the ocean"),
        "tide": (("month", "latitude", "tide_term"), tide(samples / "records/data/diurnal"), "K",
                 "daily cycle of the lower stratosphere: cos and sin of 24 h, then of 12 h"),
        "month": (("month",), np.arange(1., 13), "1", "month of the year"),
        "latitude": (("latitude",), LATITUDES, "degrees_north", "latitude"),
        "pressure": (("pressure",), LEVELS, "hPa", "pressure"),
    }


def main(samples: str, output: str) -> None:
    with netCDF4.Dataset(output, "w") as file:
        file.title = "Approximate zonal-mean atmosphere"
        file.source = SOURCE
        file.history = "products/atmosphere/derive/climatology.py"
        for name, (dimensions, values, units, long_name) in derive(Path(samples)).items():
            for dimension, length in zip(dimensions, values.shape):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, length)
            variable = file.createVariable(name, "f4", dimensions, zlib=True)
            variable.setncatts({"units": units, "long_name": long_name})
            step = 1 / 1024 if name == "tide" else 1 / 64  # rounded, to compress
            variable[:] = np.round(values / step) * step


if __name__ == "__main__":
    main(*sys.argv[1:])
