"""Writes small files in the binary formats of which there is no real sample.

The offsets are typed in here a second time, apart from the decoders' tables. Reading these files
shows that a decoder follows the published layout, not that the layout is right.
"""
import struct
from datetime import datetime, timedelta

import numpy as np
from harness import ROOT

START = datetime(2008, 12, 31, 23, 59, 50)
MSU_WAVENUMBERS = (1.67783, 1.79257, 1.83327, 1.93300)
MHS_BANDS = ((2.968720, 0, 1), (5.236956, 0, 1), (6.114597, 0, 1), (6.114597, -0.0031, 1.00027),
             (6.348092, 0, 1))
AMSUA_WAVENUMBERS = (0.793883, 1.047391, 1.677827, 1.761218, 1.787770, 1.814589, 1.832601,
                     1.851281, *[1.911] * 6, 2.968721)


def radiance(kelvin, wavenumber, offset=0, slope=1):
    effective = offset + slope * kelvin
    return 1.1910427e-5 * wavenumber**3 / np.expm1(1.4387752 * wavenumber / effective)


def kelvin(radiances, wavenumber, offset=0, slope=1):
    effective = 1.4387752 * wavenumber / np.log1p(1.1910427e-5 * wavenumber**3 / radiances)
    return (effective - offset) / slope


def put(record, offset, code, values):
    """Store big-endian integers of a struct type one after another."""
    integers = [int(value) for value in np.rint(np.ravel(values))]
    struct.pack_into(f">{len(integers)}{code}", record, offset, *integers)


def day_and_millisecond(time):
    midnight = time.replace(hour=0, minute=0, second=0, microsecond=0)
    return time.timetuple().tm_yday, (time - midnight) / timedelta(milliseconds=1)


def put_klm_time(record, year_offset, millisecond_offset, time):
    day, millisecond = day_and_millisecond(time)
    put(record, year_offset, "H", [time.year, day])
    put(record, millisecond_offset, "I", millisecond)


def positions(scan, views):
    """Latitudes and longitudes of a northbound scan."""
    return np.stack([np.full(views, 10 + 0.15 * scan), np.linspace(-60, -40, views)], axis=1)


HUMIDITY_COUNTS = 30000 + 50 * np.arange(90)[:, None] + 1000 * np.arange(5)  # some pass 32767
HUMIDITY_COEFFICIENTS = np.array([[2000, 6000, -1000]]) * [[1], [3], [4], [4], [4]]  # a2, a1, a0


def humidity_kelvin(counts=HUMIDITY_COUNTS):
    """What a humidity_file holds, by channel and view."""
    a2, a1, a0 = (HUMIDITY_COEFFICIENTS * [1e-16, 1e-10, 1e-6]).T
    return kelvin(a0 + counts * (a1 + counts * a2), *np.transpose(MHS_BANDS)).T


def humidity_file(instrument, scans=6):
    """The header and records of AMSU-B or MHS level 1b, across midnight on 31 December."""
    is_mhs = instrument == "MHS"
    header = bytearray(3072)
    header[:3] = b"NSS"
    header[22:64] = b"NSS.MHSX.NN.D08366.S2359.E0000.B1869900.GC"
    put(header, 14, "H", 1)
    put(header, 72, "H", [7 if is_mhs else 2, 0, 12 if is_mhs else 11])
    times = [START + timedelta(seconds=8 / 3 * scan) for scan in range(scans)]
    put_klm_time(header, 84, 88, times[0])
    put_klm_time(header, 96, 100, times[-1])
    put(header, 132, "H", scans)
    put(header, 416 if is_mhs else 324, "i", np.array(MHS_BANDS) * 1e6)
    if not is_mhs:
        put(header, 560, "h", [[26500, 10000, 0, 0]] * 7)  # 265 K + 0.001 K a count
    records = [header]
    for scan, time in enumerate(times):
        record = bytearray(3072)
        put_klm_time(record, 2, 8, time)
        put(record, 60, "i", HUMIDITY_COEFFICIENTS)
        put(record, 210, "H", 8543)
        put(record, 212, "h", [[4000 + view, abs(130 * view - 5785), 0] for view in range(90)])
        put(record, 752, "i", positions(scan, 90) * 1e4)
        put(record, 1480, "H", np.column_stack([np.zeros(90), HUMIDITY_COUNTS]))
        if is_mhs:
            record[22] = 3
            put(record, 2768, "i", [284900, 285000, 285100, 285000, 310000])
        else:
            put(record, 2682, "H", 4)
            put(record, 2700, "H", [19900, 20000, 20100, 20000, 20000, 20000, 32767])
        records.append(record)
    return records


MSU_COUNTS = 2900 + 10 * np.arange(11)[:, None] - 60 * np.arange(4)
MSU_SPACE, MSU_WARM, MSU_TARGET = 400, 3300, 285.0
MSU_CURVATURE = 3e-6
MSU_PLATFORMS = "TIROS-N NOAA-6 NOAA-14 NOAA-7 NOAA-12 NOAA-8 NOAA-9 NOAA-10".split()  # by code


def msu_kelvin(curvature=MSU_CURVATURE):
    """What an msu_file holds, by channel and view."""
    def linear(count):
        return count + curvature * count**2
    wavenumber = np.array(MSU_WAVENUMBERS)
    part = (linear(MSU_COUNTS) - linear(MSU_SPACE)) / (linear(MSU_WARM) - linear(MSU_SPACE))
    cold, warm = radiance(4.78, wavenumber), radiance(MSU_TARGET, wavenumber)
    return kelvin(cold + part * (warm - cold), wavenumber).T


def put_msu_time(record, offset, time):
    day, millisecond = day_and_millisecond(time)
    put(record, offset, "H", time.year % 100 << 9 | day)
    put(record, offset + 2, "I", millisecond)


def msu_thermometer_counts(platform, target=MSU_TARGET):
    """By target and side, between references of 100 and 3100. The K may be by both too."""
    lines = (ROOT / "products/msu/thermometers.csv").read_text().splitlines()
    rows = [line.split(",") for line in lines]
    e = np.array([row[2:] for row in rows if row[0] == platform], float).T.reshape(3, 2, 2)
    ohms = (np.sqrt(e[1]**2 - 4 * e[2] * (e[0] - target)) - e[1]) / (2 * e[2])
    return np.rint(100 + 3000 * (ohms - 495.6) / 107.8)


def put_msu_thermometers(record, counts):
    for target in 0, 1:
        put(record, 162 + 16 * (7 + target), "H", counts[target])


def msu_file(code=7, year=1986, length=440, scans=8):
    """The header and records of MSU level 1b, across midnight on 31 December."""
    times = [datetime(year, 12, 31, 23, 59) + timedelta(seconds=25.6 * i) for i in range(scans)]
    header = bytearray(length)
    header[:2] = code, 0x61
    put_msu_time(header, 2, times[0])
    put(header, 8, "H", scans)
    put_msu_time(header, 10, times[-1])
    header[40:82] = "NSS.MSUX.NF.D86365.S2359.E0002.B1056768.WI".encode("cp500")
    space, warm = (count + MSU_CURVATURE * count**2 for count in (MSU_SPACE, MSU_WARM))
    cold_radiance = radiance(4.78, np.array(MSU_WAVENUMBERS))
    slope = (radiance(MSU_TARGET, np.array(MSU_WAVENUMBERS)) - cold_radiance) / (warm - space)
    # A slope has only four digits, so the linear coefficient takes up its rounding.
    stored_slope = np.rint(slope * 2**30) / 2**30
    words = np.zeros((14, 8))
    words[:13, 3:7] = 0xA000 + np.vstack([MSU_COUNTS, [MSU_SPACE] * 4, [MSU_WARM] * 4])
    platform = "NOAA-11" if code == 1 and year > 1981 else MSU_PLATFORMS[code - 1]
    words[[0, 1], 1:3] = [[100], [3100]]
    words[[7, 8], 1:3] = msu_thermometer_counts(platform)
    records = [header]
    for scan, time in enumerate(times):
        record = bytearray(length)
        put_msu_time(record, 2, time)
        put(record, 8, "I", 0x37)  # counters, not errors
        put(record, 16, "i", np.c_[stored_slope * 2**30, (cold_radiance - slope * space) * 2**22])
        put(record, 48, "i", np.outer(slope / stored_slope, [0, 2**30, MSU_CURVATURE * 2**44, 0]))
        put(record, 112, "h", [850, 56.5 * 128])
        put(record, 116, "h", np.c_[np.full(11, 1 + 1.5 * scan), 20 + 1.25 * np.arange(11)] * 128)
        put(record, 160, "H", words)
        records.append(record)
    return records


def eps_record(kind, length, group=0, subclass=0, time=START):
    record = bytearray(length)
    record[:3] = kind, group, subclass
    put(record, 4, "I", length)
    put(record, 8, "H", (time - datetime(2000, 1, 1)).days)
    put(record, 10, "I", day_and_millisecond(time)[1])
    return record


def eps_kelvin(views, channels):
    return 200 + 0.5 * np.arange(views) + 3 * np.arange(channels)[:, None]


def eps_file(instrument, scans=4):
    """The records of an EPS native product, with a stand-in for lost scans after the first."""
    is_mhs = instrument == "MHS"
    keys = {"PRODUCT_NAME": "x", "INSTRUMENT_ID": "MHSx" if is_mhs else "AMSA",
            "PROCESSING_LEVEL": "1B", "SPACECRAFT_ID": "M01", "SENSING_START": "20081231235950Z",
            "SENSING_END": "20090101000030Z", "ORBIT_START": "11423", "ORBIT_END": "11424"}
    text = "".join(f"{key:30}= {value}\n" for key, value in keys.items()).encode()
    records = [eps_record(1, 20 + len(text)), eps_record(5, 478, subclass=2)]
    records[0][20:] = text
    put(records[1], 418, "i", np.array(MHS_BANDS) * 1e6)
    bands = np.transpose(MHS_BANDS) if is_mhs else [np.array(AMSUA_WAVENUMBERS)]
    views, length, at = (90, 4316, (83, 2594, 2598, 3318)) if is_mhs else (
        30, 3464, (22, 1838, 1842, 2082))
    for scan in range(scans):
        record = eps_record(8, length, time=START + timedelta(seconds=8 * scan))
        put(record, at[0], "i", radiance(eps_kelvin(views, len(bands[0])).T, *bands) * 1e7)
        put(record, at[1], "I", 8275)
        put(record, at[2], "h", [[7000, 100 + view, 0, 0] for view in range(views)])
        put(record, at[3], "i", positions(scan, views) * 1e4)
        if is_mhs:
            put(record, 2301, "i", [283000] * 5)
        records.append(record)
    records.insert(3, eps_record(8, 21, group=13))
    return records


def ncep_message(satellite, first_second=0):
    """Two MSU scans as NCEP's BUFR has them; channel c of view v is at 200 + 10 c + v kelvin."""
    view = np.tile(np.arange(1, 12), 2)
    scan = np.repeat([0, 1], 11)
    second = np.rint(first_second + 25.6 * scan + 1.84 * (view - 1))
    elements = [(12, 1999), (4, 3), (6, 9), (5, 12), (6, second // 60), (6, second % 60),
                (15, 10000 + 150 * scan), (16, 18000 + 130 * view), (10, satellite), (11, 623),
                (8, view), (2, 1), (15, 9000 + 1100 * abs(view - 6)), (15, 12000), (15, 400),
                (16, 8540)]
    for channel in range(1, 5):
        elements += [(6, channel), (16, 20000 + 1000 * channel + 100 * view)]
    bits = ""
    for width, values in elements:
        values = np.broadcast_to(values, 22).astype(int)
        step = int(np.ptp(values) + 1).bit_length() if np.ptp(values) else 0
        bits += f"{values.min():0{width}b}{step:06b}"
        bits += "".join(f"{value - values.min():0{step}b}" for value in values if step)
    bits += "0" * (-len(bits) % 16)
    sections = [bytes([0, 0, 7, 0, 0, 21, 22]) + bytes(8), bytes([0, 0, 22, 0xC0, 253, 222, 0]),
                b"\0" + int(bits, 2).to_bytes(len(bits) // 8, "big")]
    body = b"".join((len(section) + 3).to_bytes(3, "big") + section for section in sections)
    return b"BUFR" + (len(body) + 12).to_bytes(3, "big") + b"\3" + body + b"7777"
