"""Satellite grids with planted errors, written as a user would write their own."""
from dataclasses import dataclass, field

import netCDF4
import numpy as np
import xarray as xr

from harness import ROOT, mwcdr

LATITUDE = np.arange(72) * 2.5 - 88.75
LONGITUDE = np.arange(144) * 2.5 + 1.25
SINE = np.sin(np.radians(LATITUDE))[:, None]
COSINE = np.cos(np.radians(LATITUDE))[:, None]
with netCDF4.Dataset(ROOT / "products/surface/cells.nc") as cells:
    LAND = np.asarray(cells["land_fraction"][:])
    TERRAIN = np.asarray(cells["terrain_height"][:])
TREND = 0.2  # K/decade


def span(first, last):
    """Return month numbers, year * 12 + month - 1, from texts such as 1990-01."""
    start, end = (int(text[:4]) * 12 + int(text[5:]) - 1 for text in (first, last))
    return np.arange(start, end + 1)


def column(values):
    return np.asarray(values, dtype=float).reshape(-1, 1, 1)


def season(months):
    return 2 * np.pi * column(months % 12 + 1) / 12


def scene(months):
    """Return the seasonal cycle of the truth."""
    return -8 * SINE * np.cos(season(months))


def truth(months):
    return 240 + 20 * COSINE + LAND + scene(months) + TREND * column(months - 1990 * 12) / 120


def blend(ocean, land):
    return ocean + (land - ocean) * LAND


def diurnal(coefficients, hours, months):
    """Return the term of the C-ATBD, 3.4.1.2, for a0, a1, a2, b0, b1 and b2."""
    a0, a1, a2, b0, b1, b2 = coefficients
    angle, year = 2 * np.pi * column(hours) / 12, season(months)
    return ((a0 + a1 * np.sin(year) + a2 * np.cos(year)) * np.sin(angle)
            + (b0 + b1 * np.sin(year) + b2 * np.cos(year)) * np.cos(angle))


@dataclass
class Satellite:
    """Starts as a perfect instrument with constant target temperature and crossing time."""
    platform: str
    months: np.ndarray
    instrument: str = "MSU"
    attributes: dict = field(default_factory=dict)
    extra: dict = field(default_factory=dict)  # name: (dimensions, values)

    def __post_init__(self):
        self.temperature = truth(self.months)
        self.target = column(np.full(len(self.months), 285.0))
        self.hours = np.full(len(self.months), 14.0)
        self.count = column(np.full(len(self.months), 100))

    def write(self, folder, layer="TMT", name=None, lean=False):
        """A lean grid has one branch and no counts, and so a third of the size."""
        folder.mkdir(exist_ok=True, parents=True)
        axes = ("time", "branch", "latitude", "longitude")
        shape = (len(self.months), 1 if lean else 2, 72, 144)
        # The branches differ, as day and night do.
        branches = self.temperature[:, None].astype("f4") + column([0.5, -0.5]).astype("f4")
        fields = {"brightness_temperature": branches[:, :shape[1]]}
        if not lean:
            fields["count"] = self.count[:, None].astype("i4")
        if self.target is not None:
            fields["target_temperature"] = self.target[:, None].astype("f4")
        starts = (self.months - 1970 * 12).astype("datetime64[M]").astype("datetime64[D]")
        variables = {
            "time": (("time",), starts.astype(float) + 14),
            "latitude": (("latitude",), LATITUDE), "longitude": (("longitude",), LONGITUDE),
            "equator_crossing_time": (("time",), self.hours),
            **{key: (axes, np.broadcast_to(values, shape)) for key, values in fields.items()},
            **self.extra}
        path = folder / (name or f"{self.platform}_{layer}.nc")
        with netCDF4.Dataset(path, "w") as grid:
            grid.setncatts({"platform": self.platform, "instrument": self.instrument,
                            "layer": layer, **self.attributes})
            for key, (dimensions, values) in variables.items():
                for dimension, length in zip(dimensions, values.shape):
                    if dimension not in grid.dimensions:
                        grid.createDimension(dimension, length)
                grid.createVariable(key, values.dtype, dimensions, fill_value=False)[:] = values
            grid["time"].units = "days since 1970-01-01"
        return path


def merge(folder, satellites, *options, layer="TMT", status=0):
    """Write the grids and merge them. Return the record, if there is one, and the messages."""
    for satellite in satellites:
        satellite.write(folder / "grids", layer)
    done = mwcdr("merge", folder / "grids", *options, "-o", folder / "out", status=status)
    if status in (1, 2):
        assert not list((folder / "out").rglob("*.nc"))
        return None, done.stderr
    return product(folder, "avrg", layer), done.stderr


def product(folder, kind, layer="TMT"):
    path, = (folder / "out").glob(f"uat4_tb_*_{kind}_ch{layer}_*.nc")
    return xr.load_dataset(path)


def months_of(record):
    return record.time.dt.year.values * 12 + record.time.dt.month.values - 1


def error_of(record):
    return record.brightness_temperature.values - truth(months_of(record))


def global_trend(maps, months):
    """Return K/decade, for anomalies from the whole period."""
    series = (maps.mean(axis=2) * COSINE[:, 0]).sum(axis=1) / COSINE.sum()
    for month in set(months % 12):
        series[months % 12 == month] -= series[months % 12 == month].mean()
    return np.polyfit(months / 120, series, 1)[0]


def trio():
    """Return three perfect satellites that all overlap, over four years."""
    return [Satellite("NOAA-10", span("1989-01", "1990-12")),
            Satellite("NOAA-11", span("1989-07", "1991-12")),
            Satellite("SAT-X", span("1990-07", "1992-12"))]


def vary_targets(satellites, factors):
    for i, (satellite, factor) in enumerate(zip(satellites, factors)):
        age = column(satellite.months - satellite.months[0])
        swing = 2 * np.sin(age / (1.3 + 0.7 * i) + i) + 0.1 * age
        satellite.target = 285 + swing + 0 * SINE
        satellite.temperature = satellite.temperature + factor * (swing - swing.mean())


def drift_orbits(satellites, coefficients):
    for satellite, start, rate in zip(satellites, [19.5, 13.5, 15.0], [-0.06, 0.12, 0.2]):
        satellite.hours = start + rate * (satellite.months - satellite.months[0])
        satellite.temperature = satellite.temperature + diurnal(coefficients, satellite.hours,
                                                                satellite.months)


def add_noise(satellites, seed, size=0.02):
    random = np.random.default_rng(seed)
    for satellite in satellites:
        count = len(satellite.months)
        satellite.temperature = satellite.temperature + size * (
            random.normal(size=(count, 1, 1)) + random.normal(size=(count, 72, 1)))
