"""Simulated MSU swaths along an orbit that the Python sgp4 package flies, apart from our model."""
import numpy as np
import pytest
import xarray as xr
from swath_runs import seconds

RADIUS, SQUASH = 6378.137, 1 - 1 / 298.257223563
NOAA_9 = 15427
EPOCH = seconds("1986-12-31T12:00")


def element_lines():
    """An invented orbit under NOAA-9's number, whose epoch is the start of orbit 10560."""
    lines = (f"1 {NOAA_9}U 84123A   86365.50000000  .00000000  00000-0  50000-4 0  999",
             f"2 {NOAA_9}  99.0300 326.0000 0015000  40.0000 320.2000 14.1147000010560")
    return [line + str(sum(int(c) if c.isdigit() else c == "-" for c in line) % 10)
            for line in lines]


def earth_fixed(time):
    """The satellite's position in km."""
    sgp4 = pytest.importorskip("sgp4.api")
    days = np.asarray(time) / 86400
    whole = np.floor(days)
    _, r, _ = sgp4.Satrec.twoline2rv(*element_lines()).sgp4_array(2440587.5 + whole, days - whole)
    angle = np.radians(280.46061837 + 360.98564736629 * (days - 10957.5))
    turned = (r[:, 0] + 1j * r[:, 1]) * np.exp(-1j * angle)
    return np.stack([turned.real, turned.imag, r[:, 2]], axis=-1)


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def hit_ground(origin, direction):
    """The distance along a ray to the ellipsoid."""
    o, d = origin / [1, 1, SQUASH], direction / [1, 1, SQUASH]
    a, b, c = (d * d).sum(-1), (o * d).sum(-1), (o * o).sum(-1) - RADIUS**2
    return (-b - np.sqrt(b * b - a * c)) / a


def flown_swath(start, scans, every=1):
    """Every so-manyth scan from a start time on."""
    time = start + 25.6 * every * np.arange(scans)
    position = earth_fixed(time + 9.2)
    down = -unit(position)
    for _ in range(4):
        below = position + down * hit_ground(position, down)[:, None]
        down = -unit(below / [1, 1, SQUASH**2])
    right = unit(np.cross(down, earth_fixed(time + 10.2) - position))
    angle = np.radians(9.47 * np.arange(-5, 6))[:, None]
    look = down[:, None] * np.cos(angle) + right[:, None] * np.sin(angle)
    ground = position[:, None] + look * hit_ground(position[:, None], look)[..., None]
    normal = unit(ground / [1, 1, SQUASH**2])
    by_view = "scan", "fov"
    return xr.Dataset(
        {"brightness_temperature": (("channel", *by_view), np.full((4, scans, 11), 240.0),
                                    {"kind": "antenna"}),
         "frequency": ("channel", [50.3, 53.74, 54.96, 57.95]),
         "scan_time": ("scan", time, {"units": "seconds since 1970-01-01"}),
         "height": ("scan", hit_ground(position, down)),
         "latitude": (by_view, np.degrees(np.arcsin(normal[..., 2]))),
         "longitude": (by_view, np.degrees(np.arctan2(normal[..., 1], normal[..., 0]))),
         "zenith_angle": (by_view, np.degrees(np.arccos((-(normal * look).sum(-1)).clip(max=1))))},
        {"channel": [1, 2, 3, 4]}, {"platform": "NOAA-9", "instrument": "MSU"})
