"""Swath files as a user would bring them, flown on a plain circular orbit."""
import netCDF4
import numpy as np

JUNE_2011 = 1306886400.0
PERIOD = 6080.0
FREQUENCIES = {
    "AMSU-A": {
        1: 23.8,
        2: 31.4,
        3: 50.3,
        4: 52.8,
        5: 53.596,
        7: 54.94,
        9: 57.29,
        15: 89
    },
    "MHS": {
        1: 89,
        2: 157,
        3: 183.31,
        4: 183.31,
        5: 190.31
    }
}


def fly(times, views=30, step=10 / 3, crossing=19.5):
    """Return latitude, longitude and zenith angle by scan and view, and the direction by scan."""
    along = 2 * np.pi * (times - JUNE_2011)[:, None] / PERIOD
    scan_angle = np.radians((np.arange(views) - (views - 1) / 2) * step)
    zenith = np.arcsin(np.sin(scan_angle) * (6371 + 833) / 6371)
    across = (zenith - scan_angle)[None, :]
    tilt = np.radians(98.7)
    x, y, z = np.cos(across) * np.cos(along), np.cos(across) * np.sin(along), -np.sin(across)
    y, z = y * np.cos(tilt) - z * np.sin(tilt), y * np.sin(tilt) + z * np.cos(tilt)
    node = 15 * (crossing - times[:, None] % 86400 / 3600)
    longitude = (np.degrees(np.arctan2(y, x)) + node + 180) % 360 - 180
    zenith = np.broadcast_to(np.degrees(np.abs(zenith)), z.shape)
    return np.degrees(np.arcsin(z)), longitude, zenith, np.cos(along[:, 0]) > 0


def scan_times(start, scans, period=8.0):
    return JUNE_2011 + start + period * np.arange(scans)


def usual_field(channel, latitude, longitude, times):
    """K; differs from footprint to footprint and depends on nothing but place and time."""
    return (260 - 5 * channel + 15 * np.cos(np.radians(latitude)) + np.sin(np.radians(longitude))
            + np.sin(times[:, None] / 50))


def write_swath(path, times, field=usual_field, platform="NOAA-15", instrument="AMSU-A",
                channels=(5, 7, 9), kind="antenna", target=True, crossing=19.5, geometry=None):
    """Write only what docs/files.md asks for, in other types and units than mwcdr uses."""
    views, step = (30, 10 / 3) if instrument == "AMSU-A" else (90, 10 / 9)
    latitude, longitude, zenith, _ = geometry or fly(times, views, step, crossing)
    with netCDF4.Dataset(path, "w") as file:
        file.platform, file.instrument = platform, instrument
        for name, length in (("channel", len(channels)), ("scan", len(times)), ("fov", views)):
            file.createDimension(name, length)

        def put(name, dimensions, values, **attributes):
            variable = file.createVariable(name, "f8", dimensions, fill_value=-999)
            variable[:] = np.ma.masked_invalid(values)
            variable.setncatts(attributes)

        put("channel", "channel", channels)
        put("frequency", "channel", [FREQUENCIES[instrument][number] for number in channels])
        put("scan_time", "scan", times - 946684800, units="seconds since 2000-01-01")
        put("height", "scan", np.full(len(times), 833.0), units="km")
        put("latitude", ("scan", "fov"), latitude)
        put("longitude", ("scan", "fov"), longitude % 360)
        put("zenith_angle", ("scan", "fov"), zenith)
        put("brightness_temperature", ("channel", "scan", "fov"),
            [field(number, latitude, longitude, times) for number in channels], kind=kind,
            units="K")
        if target:
            put("target_temperature", ("channel", "scan"),
                [280 + number + np.cos(times / 999) for number in channels])
    return path
