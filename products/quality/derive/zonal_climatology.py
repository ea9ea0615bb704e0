"""Derive quality/climatology/<INSTRUMENT>.csv: each channel's zonal mean and limb slope by month.

Usage: zonal_climatology.py MWCDR OUTPUT, where MWCDR is the command and OUTPUT the folder.

Flawless instruments fly over the built-in atmosphere for two days of each month of 2000. In each
band of 10 degrees, T = nadir + limb * ln(sec(incidence)) is fitted to their footprints.
"""
import subprocess
import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np

FLIGHTS = {"MSU": ("NOAA-14", (2, 3, 4)), "AMSU-A": ("NOAA-15", (5, 6, 7, 8, 9))}
HEADER = """\
# Zonal means in K, in bands of 10 degrees: T = nadir + limb * ln(sec(incidence)).
# From atmosphere/climatology.nc (ERA5, ERA-40, ERA-Interim, NCEP), by derive/zonal_climatology.py.
channel,month,latitude,nadir,limb
"""


def fit_month(command: str, instrument: str, month: int) -> list[tuple[int, int, int, str]]:
    """Return channel, month, latitude and the fitted pair as text, for each channel and band."""
    platform, channels = FLIGHTS[instrument]
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([
            command, "simulate", "--make", "orbits", "--format", "netcdf", "--perfect", "--noise",
            "0", "--satellites", platform, "--from", f"2000-{month:02}", "--to", f"2000-{month:02}",
            "--days", "2", "--footprints", "30000", "-j", "1", "-o", folder
        ], check=True, capture_output=True)
        files = [netCDF4.Dataset(path) for path in sorted(Path(folder).glob("orbits/*.nc"))]
        latitude, zenith, kelvin = (
            np.concatenate([np.asarray(file[name][:], float) for file in files], axis=-2)
            for name in ("latitude", "zenith_angle", "brightness_temperature"))
        numbers = list(files[0]["channel"][:])
    rows = []
    for centre in range(-85, 90, 10):
        band = np.abs(latitude - centre) <= 5
        # Only slant views reach the poles, so their slope is that of a wider band.
        wide = np.abs(latitude - np.clip(centre, -75, 75)) <= 5
        slant = -np.log(np.cos(np.radians(zenith)))
        for channel in channels:
            values = kelvin[numbers.index(channel)]
            terms = np.stack([slant[wide], latitude[wide], np.ones(wide.sum())], axis=1)
            limb = np.linalg.lstsq(terms, values[wide], rcond=None)[0][0]
            nadir = (values - limb * slant)[band].mean()
            rows.append((channel, month, centre, f"{nadir:.1f},{limb:.1f}"))
    return rows


def main(command: str, output: Path) -> None:
    """Write one table for each instrument."""
    output.mkdir(exist_ok=True)
    for instrument in FLIGHTS:
        rows = sorted(row for month in range(1, 13)
                      for row in fit_month(command, instrument, month))
        lines = [",".join(map(str, row)) + "\n" for row in rows]
        (output / f"{instrument}.csv").write_text(HEADER + "".join(lines))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
