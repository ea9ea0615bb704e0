"""Orbits over made-up weather that owes nothing to the simulator or the climatology."""
import csv
from dataclasses import dataclass

import netCDF4
import numpy as np
from harness import mwcdr
from planted_swaths import JUNE_2011, PERIOD, fly

START = JUNE_2011 + 4 * 86400 + 1500.3
# Views, degrees between them, scan period, noise, platform, and channels from low to high.
INSTRUMENTS = {"AMSU-A": (30, 10 / 3, 8.0, 0.15, "NOAA-15", (5, 7, 9)),
               "MSU": (11, 9.47, 25.6, 0.3, "NOAA-14", (2, 3, 4))}
LOW, MIDDLE, HIGH = range(3)


@dataclass
class Orbit:
    """One file. `kelvin` is by channel, scan and view; `extra` by channel and scan."""
    instrument: str
    time: np.ndarray
    latitude: np.ndarray
    longitude: np.ndarray
    zenith: np.ndarray
    kelvin: np.ndarray
    extra: dict

    def degrees_from(self, north, east):
        first, second = np.radians(self.latitude), np.radians(north)
        return np.degrees(np.arccos(np.clip(
            np.sin(first) * np.sin(second)
            + np.cos(first) * np.cos(second) * np.cos(np.radians(self.longitude - east)), -1, 1)))

    def write(self, path):
        *_, platform, channels = INSTRUMENTS[self.instrument]
        by_view = "scan", "fov"
        variables = {
            "brightness_temperature": (("channel", *by_view), self.kelvin),
            "channel": (("channel",), np.array(channels)),
            "frequency": (("channel",), np.array([53.6, 54.9, 57.3])),
            "scan_time": (("scan",), self.time), "height": (("scan",), 833 + 0 * self.time),
            "latitude": (by_view, self.latitude), "longitude": (by_view, self.longitude),
            "zenith_angle": (by_view, self.zenith),
            **{name: (("channel", "scan"), values) for name, values in self.extra.items()}}
        with netCDF4.Dataset(path, "w") as file:
            file.platform, file.instrument = platform, self.instrument
            for name, length in zip(("channel", *by_view), self.kelvin.shape):
                file.createDimension(name, length)
            for name, (dimensions, values) in variables.items():
                file.createVariable(name, values.dtype, dimensions)[:] = values
            file["scan_time"].units = "seconds since 1970-01-01"
            file["brightness_temperature"].kind = "antenna"


def weather(random, latitude, longitude, time):
    """Travelling waves in K: 0.6 rms in the tropics, and 3 at 55 degrees."""
    north, east = np.radians(latitude), np.radians(longitude)
    size = 0.35 * np.cos(north) + 1.6 * np.sin(1.6 * north)**4 * np.cos(north)**0.3
    days = (time[:, None] - START) / 86400
    return size * sum(np.cos(number * east + turns * north + phase - days * number / 8)
                      for number, turns, phase in zip(range(1, 7), random.uniform(-5, 5, 6),
                                                      random.uniform(0, 7, 6)))


def fly_orbits(instrument, files, seconds=PERIOD, every=1, start=START, seed=1):
    """Return files of so many seconds each, with one scan in `every`."""
    views, step, period, noise, _, _ = INSTRUMENTS[instrument]
    time = start + period * every * np.arange(int(files * seconds / period / every))
    latitude, longitude, zenith, _ = fly(time, views, step)
    random = np.random.default_rng(seed)
    polar, slant = np.sin(np.radians(latitude))**2, -np.log(np.cos(np.radians(zenith)))
    kelvin = np.array([
        nadir + poleward * polar + limb * (1 - 0.4 * polar) * slant
        + weather(random, latitude, longitude, time) + random.normal(0, noise, latitude.shape)
        for nadir, poleward, limb in ((259, -24, -22), (229, -10, -17), (206, 8, 2))], "f4")
    turn = np.sin(2 * np.pi * time / PERIOD)
    extra = {name: (level + swing * turn + random.normal(0, scatter, (3, len(time)))).astype("f4")
             for name, level, swing, scatter in (("space_count", 12600, 40, 2),
                                                 ("warm_count", 16400, 60, 2),
                                                 ("target_temperature", 287, 1, 0.01))}
    extra["quality_flag"] = np.zeros((3, len(time)), "u1")
    number = ((time - start) // seconds).astype(int)
    return [Orbit(instrument, time[own], latitude[own], longitude[own], zenith[own], kelvin[:, own],
                  {name: values[:, own] for name, values in extra.items()})
            for own in (number == file for file in range(files))]


def write_orbits(folder, orbits):
    folder.mkdir(exist_ok=True)
    for number, orbit in enumerate(orbits):
        orbit.write(folder / f"orbit{number:02}.nc")
    return folder


def findings(folder, name="quality.csv"):
    with open(folder / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def checked(folder, orbits, options=""):
    """Return each orbit's footprints that the step `quality` took, its findings and warnings."""
    done = mwcdr("run", write_orbits(folder / "in", orbits), "-s", "screen", "-s",
                 f"quality{options and ':'}{options}", "-j", 1, "-o", f"{folder}/checked/")
    lost = []
    for path in sorted((folder / "checked").glob("*.nc")):
        with netCDF4.Dataset(path) as file:
            lost.append(np.isnan(np.ma.filled(file["brightness_temperature"][:], np.nan)))
    assert len(lost) == len(orbits)
    warnings = [line for line in done.stderr.splitlines() if "warning" in line]
    return lost, findings(folder / "checked"), warnings
