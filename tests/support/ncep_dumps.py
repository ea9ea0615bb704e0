"""Writes six-hour dumps of simulated footprints as NCEP does, tables and all.

The format is typed in here from its published description, apart from the decoder. A *track* is
one satellite's footprints: a dict of arrays by mnemonic, with "time" in seconds since 1970 in place
of the date, and a column for each channel where an element repeats. Values are in the units of
today's tables; `dump` puts in the faults of an older layout.

    cycle = datetime(2015, 1, 3, 6)
    (folder / name_of("AMSU-A", cycle)).write_bytes(six_hours("AMSU-A", cycle, [206, 209, 4]))
"""
from collections import namedtuple
from datetime import timedelta, timezone

import numpy as np

Sounder = namedtuple("Sounder", "type descriptor folder siid channels views scan_s view_s step_deg")
SOUNDERS = {
    "MSU": Sounder(22, 361222, "msu/1bmsu", 623, 4, 11, 25.6, 1.84, 9.474),
    "AMSU-A": Sounder(23, 361223, "amsua/1bamua", 570, 15, 30, 8, 0.2025, 10 / 3),
    "AMSU-B": Sounder(24, 361224, "amsub/1bamub", 574, 5, 90, 8 / 3, 0.019, 1.1),
    "MHS": Sounder(27, 361234, "mhs/1bmhs", 203, 5, 90, 8 / 3, 0.019, 10 / 9),
    "ATMS": Sounder(203, 310061, "atms/atms", 621, 22, 96, 8 / 3, 0.018, 1.11)}

# Descriptor, bits, scale and reference. A code has no scale.
ELEMENTS = {
    "YEAR": (4001, 12, 0, 0), "MNTH": (4002, 4, 0, 0), "DAYS": (4003, 6, 0, 0),
    "HOUR": (4004, 5, 0, 0), "MINU": (4005, 6, 0, 0), "SECO": (4006, 6, 0, 0),
    "CLAT": (5002, 15, 2, -9000), "CLON": (6002, 16, 2, -18000), "SAID": (1007, 10, None, 0),
    "SIID": (2019, 11, None, 0), "SIDU": (2021, 9, None, 0), "FOVN": (5043, 8, 0, 0),
    "LSQL": (8012, 2, None, 0), "SAZA": (7024, 15, 2, -9000), "SOZA": (7025, 15, 2, -9000),
    "HOLS": (10001, 15, 0, -400), "HMSL": (7002, 16, -1, -40), "SOLAZI": (5022, 16, 2, 0),
    "BEARAZ": (5021, 16, 2, 0), "CHNM": (5042, 6, 0, 0), "TMBR": (12163, 16, 2, 0),
    "CSTC": (12206, 10, 2, 0), "TMANT": (12066, 16, 2, 0), "ATMSCHQ": (33081, 12, None, 0),
    "ATMSSQ": (33080, 20, None, 0)}
DATE = ["YEAR", "MNTH", "DAYS", "HOUR", "MINU", "SECO"]
CHANNEL = 361171


def sequences(instrument, year):
    """The members of a footprint and of a channel, in dumps that were written in that year.

    ATMS has only those of its elements that a reader needs.
    """
    is_long = year > 2006 and instrument != "MSU"
    place = [207002, "CLAT", "CLON", 207000] if is_long else ["CLAT", "CLON"]
    view = ["SAID", "SIDU" if year < 2002 else "SIID", "FOVN", "LSQL", "SAZA", "SOZA", "HOLS",
            *(["HMSL"] if year < 2002 else [202127, "HMSL", 202000])]
    if instrument == "ATMS":
        return ([*view, *DATE, *place, "ATMSSQ", 360001, CHANNEL],
                ["CHNM", "TMANT", "TMBR", "ATMSCHQ"])
    return ([*DATE, *place, *view, *["SOLAZI", "BEARAZ"] * is_long,
             101000 + SOUNDERS[instrument].channels, CHANNEL],
            ["CHNM", "TMBR", *["CSTC"] * is_long])


def sixteen_bits(descriptor):
    return descriptor // 100000 << 14 | descriptor // 1000 % 100 << 8 | descriptor % 1000


def message(category, subcategory, descriptors, subsets, data, compressed=False):
    """A message of edition 3, padded to eight bytes. Its own date is left at zero."""
    sections = [bytes([0, 3, 7, 0, 0, category, subcategory, 29, 1]) + bytes(6),
                bytes([0, *divmod(subsets, 256), 0xC0 if compressed else 0x80]) + b"".join(
                    sixteen_bits(number).to_bytes(2, "big") for number in descriptors) + b"\0",
                b"\0" + data + bytes(len(data) % 2)]
    body = b"".join((len(section) + 3).to_bytes(3, "big") + section for section in sections)
    whole = b"BUFR" + (len(body) + 12).to_bytes(3, "big") + b"\3" + body + b"7777"
    return whole + bytes(-len(whole) % 8)


def tables(instrument, footprint, channel, version=1, elements=ELEMENTS):
    """Three messages: the type and its sequence, what that refers to, and an empty one."""
    title = 64 if version else 32

    def sequence(descriptor, name, members):
        numbers = [elements[member][0] if member in elements else member for member in members]
        return f"{descriptor}{name:{title}}{len(numbers):c}" + "".join(
            f"{number:06}" if version else f"{sixteen_bits(number):5}" for number in numbers)

    sounder = SOUNDERS[instrument]
    name = f"NC021{sounder.type:03}"
    entries = "".join(f"{descriptor:06}{mnemonic:{title}}"
                      f"{'CODE TABLE' if scale is None else 'NUMERIC':24}"
                      f"{scale or 0:<+4}{reference:<+11}{bits:<3}"
                      for mnemonic, (descriptor, bits, scale, reference) in elements.items())
    texts = [f"\1{sounder.descriptor % 1000:03}{name:{title}}\0\1"
             + sequence(sounder.descriptor, name, footprint),
             f"\0{len(elements):c}{entries}\1" + sequence(CHANNEL, "BRIT", channel), "\0\0\0"]
    descriptors = [103000, 31001, 1, 2, 3, 101000, 31001, 300004, 105000, 31001, 300003, 205000
                   + title, 101000, 31001, 30]
    return b"".join(message(11, version, descriptors, int(any(text.encode())),
                            text.encode("latin-1")) for text in texts)


def stored_columns(track, footprint, channel, elements=ELEMENTS):
    """Each element's bits and integers. What the track lacks is missing, which is all ones."""
    count, channels = track["TMBR"].shape
    columns, operators = [], {201: 0, 202: 0, 207: 0}

    def add(name, values):
        _, bits, scale, reference = elements[name]
        if scale is not None:
            bits += (operators[201] or 128) - 128 + (10 * operators[207] + 2) // 3
            scale += (operators[202] or 128) - 128 + operators[207]
            reference *= 10**operators[207]
        integers = np.rint(np.broadcast_to(values, count) * 10.0**(scale or 0)) - reference
        assert not np.any((integers < 0) | (integers >= 2**bits - 1)), f"{name} is out of range"
        columns.append((bits, np.nan_to_num(integers, nan=2**bits - 1).astype(np.int64)))

    for member in footprint:
        if member in elements:
            add(member, track.get(member, np.nan))
        elif member == 360001:
            columns.append((16, np.full(count, channels)))
        elif member == CHANNEL:
            for block in range(channels):
                for name in channel:
                    add(name, np.broadcast_to(track.get(name, np.nan), (count, channels))[:, block])
        elif member // 1000 in operators:
            operators[member // 1000] = member % 1000
    return columns


def bits_of(integers, width):
    return (np.asarray(integers)[..., None] >> np.arange(width - 1, -1, -1) & 1).astype(np.uint8)


def compressed_data(columns):
    pieces = []
    for bits, integers in columns:
        missing = integers == 2**bits - 1
        base = integers.min()
        width = int(integers[~missing].max() - base + 1).bit_length() if np.ptp(integers) else 0
        pieces += [bits_of(base, bits), bits_of(width, 6),
                   bits_of(np.where(missing, -1, integers - base), width).ravel()]
    return np.packbits(np.concatenate(pieces)).tobytes()


def plain_data(columns):
    used = 24 + sum(bits for bits, _ in columns)
    padding, ones = 8 - used % 8, np.ones_like(columns[0][1])
    columns = [(16, ones * (used + padding) // 8), *columns, (8, ones * padding),
               (padding, 0 * ones)]
    return np.packbits(np.hstack([bits_of(values, bits) for bits, values in columns])).tobytes()


def data_messages(instrument, columns, compressed=True, subsets=300):
    sounder = SOUNDERS[instrument]
    descriptors = [sounder.descriptor] if compressed else [
        63000, sounder.descriptor, 102000, 31001, 206001, 63255]
    pack = compressed_data if compressed else plain_data
    cuts = ([(bits, values[first:first + subsets]) for bits, values in columns]
            for first in range(0, len(columns[0][1]), subsets))
    return [message(21, sounder.type, descriptors, len(cut[0][1]), pack(cut), compressed)
            for cut in cuts]


def as_written(track, instrument, year):
    """A track with its dates, its constant elements, and the ways of that year."""
    sounder = SOUNDERS[instrument]
    seconds = np.rint(track["time"]) if year > 2006 else np.floor(
        track["time"] - (track["FOVN"] - 1) * sounder.view_s + 1e-3)
    time = seconds.astype("datetime64[s]")
    months, days = time.astype("datetime64[M]"), time.astype("datetime64[D]")
    date = (months.astype(int) // 12 + 1970, months.astype(int) % 12 + 1,
            (days - months).astype(int) + 1, seconds // 3600 % 24, seconds // 60 % 60, seconds % 60)
    track = {**dict(zip(DATE, date)), "SIID": sounder.siid,
             "CHNM": 1 + np.arange(sounder.channels), **track}
    if year < 2002:
        number = {706: 6, 707: 7, 200: 8, 201: 9, 202: 10, 203: 11, 204: 12, 205: 14, 206: 15,
                  207: 16}
        track |= {"SAID": np.array([number.get(code, code) for code in track["SAID"]]),
                  "HMSL": track["HMSL"] / 1000, "TMBR": track["TMBR"] + 273.15}
    return track


def dump(instrument, tracks, year=2020, compressed=None, version=1, subsets=300):
    """A file as it was written in that year. Its messages may span two of the tracks."""
    footprint, channel = sequences(instrument, year)
    sounder = SOUNDERS[instrument]
    # NCEP's dumps have two messages without subsets, which carry only dates.
    start = tables(instrument, footprint, channel, version) + 2 * message(
        21, sounder.type, [sounder.descriptor], 0, b"")
    each = [stored_columns(as_written(track, instrument, year), footprint, channel)
            for track in tracks]
    columns = [(same[0][0], np.concatenate([values for _, values in same])) for same in zip(*each)]
    compressed = year >= 2004 if compressed is None else compressed
    return start + b"".join(data_messages(instrument, columns, compressed, subsets) if each else [])


def fly(instrument, code, start, seconds, every=1):
    """The track of a sun-synchronous satellite from a datetime on, with every so many scans.

    Its scans, orbit and temperatures depend only on the code and the time, so tracks join up.
    """
    sounder = SOUNDERS[instrument]
    first = start.replace(tzinfo=timezone.utc).timestamp()
    period = sounder.scan_s * every
    # A second late, lest the rounding of times decide the month of a scan at midnight.
    scans = 1 + period * np.arange(np.ceil(first / period), np.ceil((first + seconds) / period))
    view = np.tile(np.arange(sounder.views), len(scans))
    scan_time = np.repeat(scans, sounder.views)
    height = 810 + 10 * (code % 6)
    angle = np.radians((view - (sounder.views - 1) / 2) * sounder.step_deg)
    zenith = np.arcsin((1 + height / 6371) * np.sin(angle))
    along, across, tilt = 2 * np.pi * scan_time / 6100 + code, zenith - angle, np.radians(98.7)
    x, y, z = np.cos(along) * np.cos(across), np.sin(along) * np.cos(across), -np.sin(across)
    y, z = y * np.cos(tilt) - z * np.sin(tilt), y * np.sin(tilt) + z * np.cos(tilt)
    longitude = np.degrees(np.arctan2(y, x)) + 15 * (13 + code % 9 - scan_time / 3600 % 24)
    # At 45 degrees, and how much warmer the equator is. The layers' channels are like the Earth's.
    mean, tropical = 220 + np.arange(sounder.channels), np.full(sounder.channels, 10)
    layers = {"MSU": [1, 2, 3], "AMSU-A": [4, 6, 8], "ATMS": [5, 7, 9]}.get(instrument, [0, 1, 2])
    mean[layers], tropical[layers] = (250, 226, 214), (9, 4, -7)
    weather = np.sin(np.radians(3 * longitude)) * (1 - z**2) - 5 * zenith**2
    return {"time": scan_time + view * sounder.view_s, "SAID": np.full(len(view), code),
            "FOVN": view + 1, "CLAT": np.degrees(np.arcsin(z)),
            "CLON": (longitude + 180) % 360 - 180, "SAZA": np.degrees(abs(zenith)),
            "HMSL": np.full(len(view), 1000.0 * height),
            "TMBR": mean + np.outer(1 - 2 * z**2, tropical) + weather[:, None]}


def track_of(swath, code):
    """The track of a swath file, opened by xarray without decoding its times."""
    sounder = SOUNDERS[swath.instrument]
    view = np.tile(np.arange(sounder.views), swath.sizes["scan"])
    kelvin = np.full((len(view), sounder.channels), np.nan)
    places = swath.channel.values - (16 if swath.instrument == "AMSU-B" else 1)
    kelvin[:, places] = swath.brightness_temperature.values.reshape(len(places), -1).T
    return {"time": np.repeat(swath.scan_time.values, sounder.views) + view * sounder.view_s,
            "SAID": np.full(len(view), code), "FOVN": view + 1, "TMBR": kelvin,
            "CLAT": swath.latitude.values.ravel(), "CLON": swath.longitude.values.ravel(),
            "SAZA": swath.zenith_angle.values.ravel(),
            "HMSL": np.repeat(swath.height.values * 1000.0, sounder.views)}


def within(track, cycle):
    """The footprints of a track that belong to the dump of a cycle."""
    offset = track["time"] - cycle.replace(tzinfo=timezone.utc).timestamp()
    return {name: values[(offset >= -10800) & (offset < 10800)] for name, values in track.items()}


def six_hours(instrument, cycle, codes, every=10, **options):
    """The dump of a cycle, with the satellites of these WMO codes. The options are `dump`'s."""
    start = cycle - timedelta(hours=3, seconds=30)
    return dump(instrument, [within(fly(instrument, code, start, 21660, every), cycle)
                             for code in codes], **options)


def name_of(instrument, cycle):
    return f"gdas.{cycle:%Y%m%d.t%Hz}.{SOUNDERS[instrument].folder.split('/')[1]}.tm00.bufr_d"


def key_of(instrument, cycle):
    """Where a dump lies in the bucket of NNJA."""
    return (f"observations/reanalysis/{SOUNDERS[instrument].folder}/{cycle:%Y/%m}/bufr/"
            + name_of(instrument, cycle))
