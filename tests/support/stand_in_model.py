"""Stand-ins for a weather model's fields: no sample of GFS matches the date of any swath sample."""
import netCDF4
import numpy as np

LABEL = "Stand-in fields for tests; not a forecast or an analysis"


def tropical(name, latitude, longitude, hours):
    """Smooth, and over Brazil like the stand-ins of NOAA's reference rows."""
    warmth = np.cos(np.radians(latitude)) ** 2 + 0 * longitude
    return {"skt": 271.4 + 30.5 * warmth, "u10": -4 + 0 * warmth, "v10": 2 + 0 * warmth,
            "pwat": 5 + 45 * warmth}[name]


def write_model(path, day, hours=range(0, 25, 3), field=tropical,
                names=("skt", "u10", "v10", "pwat")):
    latitude, longitude = np.arange(90, -91, -2.0), np.arange(0, 360, 2.0)
    with netCDF4.Dataset(path, "w") as file:
        file.title = LABEL
        for name, values in (("time", list(hours)), ("latitude", latitude), ("longitude",
                                                                             longitude)):
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", name)[:] = values
        file["time"].units = f"hours since {day}"
        for name in names:
            file.createVariable(name, "f4", ("time", "latitude", "longitude"))[:] = [
                field(name, latitude[:, None], longitude[None, :], hour) for hour in hours]
    return path
