"""A level 1b archive of any size, made quickly by giving one simulated day other dates."""
import datetime
from pathlib import Path

import numpy as np
from harness import mwcdr

RECORD_BYTES = {10: 2560, 11: 3072, 12: 3072}  # by the header's data type


def simulate_day(folder, satellite, *flags):
    """Return the bytes of each orbit of one day in June 2011, in order of time."""
    mwcdr("simulate", "--make", "orbits", "--satellites", satellite, "--from", "2011-06",
          "--to", "2011-06", "--days", 1, *flags, "-o", folder)
    return [path.read_bytes() for path in sorted((Path(folder) / "orbits").rglob("*"))
            if path.is_file()]


def record_bytes(orbit):
    return RECORD_BYTES[int.from_bytes(orbit[76:78], "big")]


def with_records(orbit, records):
    """Return an AMSU-A file of the orbit's header and these records, to which it is made to fit."""
    header = bytearray(orbit[:2560])
    header[84:92], header[96:104] = (record[2:6] + record[8:12]
                                     for record in (records, records[-2560:]))
    header[144:146] = (len(records) // 2560).to_bytes(2, "big")
    return bytes(header) + records


def thinned_day(folder, satellite):
    """Return one day with a tenth of its scans, in files of 80."""
    return [with_records(part, part[at:at + 80 * 2560])
            for part in simulate_day(folder, satellite, "--footprints", 32400)
            for at in range(2560, len(part), 80 * 2560)]


def redate(orbit, day):
    """Return the orbit as if it had started on another day."""
    words = np.frombuffer(orbit, ">u2").reshape(-1, record_bytes(orbit) // 2).copy()
    first = datetime.date(int(words[0, 42]), 1, 1) + datetime.timedelta(int(words[0, 43]) - 1)
    for rows, column in ((words[:1], 42), (words[:1], 48), (words[1:], 1)):
        old = rows[:, column + 1].copy()
        for day_of_year in set(old):
            date = day + datetime.timedelta(int(day_of_year) - first.timetuple().tm_yday)
            rows[old == day_of_year, column:column + 2] = date.year, date.timetuple().tm_yday
    return words.tobytes()


def write_archive(folder, name, orbits, days):
    """Write the orbits for each of the days, and return their paths."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    paths = []
    for day in days:
        for index, orbit in enumerate(orbits):
            paths.append(Path(folder) / f"{name}.{day}.{index:02}")
            paths[-1].write_bytes(redate(orbit, day))
    return paths


def days_from(year, month, day, count, step=1):
    return [datetime.date(year, month, day) + datetime.timedelta(step * i) for i in range(count)]
