"""The report's section on quality, at the size of the whole record."""
import html
import re

import netCDF4
import numpy as np
from harness import mwcdr
from planted_records import temperatures, write_maps

MARKUP = "<img src=x>"
SATELLITES = [f"NOAA-{number}" for number in range(6, 20)] + [MARKUP]


def write_folder(folder):
    """A record of 15 satellites, one of which turns noisy, and 6000 findings over 47 years."""
    random = np.random.default_rng(1)
    folder.mkdir()
    path = write_maps(folder / "record.nc", temperatures(), layer="TMT")
    with netCDF4.Dataset(path, "a") as file:
        months = np.arange(len(file["time"]))[:, None]
        flying = abs(months / len(months) - np.linspace(0, 1, 15)) < 0.12
        noise = np.where(flying, random.normal(0.2, 0.01, flying.shape), np.nan)
        noise[np.flatnonzero(flying[:, 9])[-4:], 9] = 1.5
        days = np.where(flying, np.minimum(random.normal(36, 7, flying.shape), 28), np.nan)
        file.createDimension("satellite", 15)
        file.createVariable("satellite_name", str, "satellite")[:] = np.array(SATELLITES, object)
        file.createVariable("satellite_channel", "i4", "satellite")[:] = [2] * 9 + [5] * 6
        for name, values in (("satellite_noise", noise), ("satellite_days", days)):
            file.createVariable(name, "f4", ("time", "satellite"))[:] = values
    lines = ["platform,instrument,channel,layers,start,end,first,last,scope,action,check,"
             "input,note"]
    for row in range(6000):
        start = np.datetime64("1979-01-01T00:00:00") + int(
            (row % 15 * 2.8 + random.integers(20) * 0.39) * 365 * 86400 + row)
        action, check = [("drop", "orbit"), ("doubt", "noise"), ("repair", "height")][
            random.choice(3, p=[0.99, 0.007, 0.003])]
        lines.append(f"{SATELLITES[row % 15]},MSU,2,,{start}Z,{start + 6000}Z,,,scans,{action},"
                     f"{check},{MARKUP}{row},in the tropics it is 4.2 K above the orbits around it")
    (folder / "quality.csv").write_text("\n".join(lines) + "\n")
    return lines


def test_thousands_of_findings_make_a_small_section(tmp_path):
    lines = write_folder(tmp_path / "out")
    assert "quality" not in mwcdr("report", tmp_path / "out", "-o", tmp_path / "page.html").stderr
    section = (tmp_path / "page.html").read_text().split("<h2>Quality</h2>")[1]
    assert len(section) < 80_000
    assert f"<b>{sum(',drop,' in line for line in lines)}</b>dropped" in section
    for part in ("TMT noise", "TMT coverage", "NOAA-15 ch. 5", "repaired: height"):
        assert part in section
    assert re.search(r"it jumps for NOAA-15 in \d{4}-\d\d<", section)
    assert MARKUP in html.unescape(section) and "<img" not in section
    assert not re.search(r"\b(nan|inf)\b", section)
