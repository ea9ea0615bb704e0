"""Time and memory on simulated fields at 0.25 degrees. It needs 8 GB of room in TMPDIR.

Usage: fine_maps.py
"""
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
from forward_speed import measure

LATITUDE, LONGITUDE = np.linspace(90, -90, 721), np.arange(1440) / 4
LEVELS = np.geomspace(1000, 1, 37)


def create(path: Path, months: int) -> netCDF4.Dataset:
    file = netCDF4.Dataset(path, "w")
    for name, values, units in (("time", np.arange(months), "months since 1979-01-01"),
                                ("level", LEVELS, "hPa"), ("latitude", LATITUDE, "degrees_north"),
                                ("longitude", LONGITUDE, "degrees_east")):
        file.createDimension(name, len(values))
        file.createVariable(name, "f8", name)[:] = values
        file[name].units = units
    return file


def write_record(path: Path) -> None:
    with create(path, 47 * 12) as file:
        axes = "time", "latitude", "longitude"
        maps = file.createVariable("brightness_temperature", "f4", axes)
        for month in range(47 * 12):
            season = np.sin(month * np.pi / 6) * LATITUDE[:, None] / 9
            maps[month] = 250 + 0.2 * month / 120 + season


def write_model(path: Path) -> None:
    with create(path, 2) as file:
        for name, units, profile in (("t", "K", np.maximum(288 * (LEVELS / 1013) ** 0.19, 215)),
                                     ("q", "kg/kg", 0.008 * (LEVELS / 1000) ** 4)):
            file.createVariable(name, "f4", tuple(file.dimensions)).units = units
            for level, value in enumerate(profile):
                file[name][:, level] = value
        for name, units, value in ("sp", "Pa", 101300), ("skt", "K", 288):
            file.createVariable(name, "f4", ("time", "latitude", "longitude")).units = units
            file[name][:] = value


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        record, model, out = (Path(name) / each for each in ("TMT.nc", "model.nc", "out"))
        write_record(record)
        write_model(model)
        for arguments in (["trend", record], ["trend", record, "-o", out],
                          ["compare", record, record], ["report", record, "-o", out],
                          ["forward", model, "--layer", "TLS", "-o", out]):
            _, busy, peak = measure(*arguments)
            print(f"{arguments[0]}{' -o' * ('-o' in arguments)}: {busy:.0f} s, {peak:.0f} MB")


if __name__ == "__main__":
    main()
