"""The first inputs of the parsers in fuzz_fields.cpp."""
import netCDF4


def classic(form):
    file = netCDF4.Dataset("seed.nc", "w", format=form, memory=1)
    file.createDimension("t", None)
    file.createDimension("x", 3)
    file.a = "text"
    file.createVariable("x", "f4", "x")[:] = 1
    file.createVariable("v", "i2", ("t", "x"), fill_value=-1)[:2] = 2
    file.createVariable("t", "f8", "t")[:] = 3
    return bytes(file.close())


def grib1():
    def section(length, flags=0):
        return length.to_bytes(3, "big") + bytes(4) + bytes([flags]) + bytes(length - 8)
    body = section(28, 0xC0) + section(32) + section(8) + section(14)
    return b"GRIB" + (len(body) + 12).to_bytes(3, "big") + b"\1" + body + b"7777"


def grib2():
    """Two fields, of which the second shares the first's bitmap."""
    def section(number, length, first=0):
        return length.to_bytes(4, "big") + bytes([number, first]) + bytes(length - 6)
    body = section(1, 21) + section(2, 6) + section(3, 14) + b"".join(
        section(4, 9) + section(5, 11) + section(6, 7, bitmap) + section(7, 7)
        for bitmap in (0, 254))
    return b"GRIB\0\0\0\2" + (len(body) + 20).to_bytes(8, "big") + body + b"7777"


def field_seeds():
    times = ["days since 1978-01-01 00:00:00.5 +01:30\nstandard\n-200000.25",
             "hours since -4713-1-1T12Z\njulian\n59000000", "ms after 19700101T0630 UTC\nnoleap\n9",
             "months since 1978-12-16\n360_day\n0.6", "years since 1-1-1\nall_leap\n1999.5",
             "year A.D.\ngregorian\n1979.083", "day as %Y%m%d.%f\nproleptic_gregorian\n20240229.5",
             "month as %Y%m.%f\n366_day\n202402",
             "weeks since 1-1-1\nmars\n12\n34 31 32 30 29 27 28 28 28 32 32 34\n3"]
    return {"classic": [classic(f"NETCDF3_{form}")
                        for form in ("CLASSIC", "64BIT_OFFSET", "64BIT_DATA")],
            "grib": [grib1(), grib2(), grib1() + bytes(4) + grib2()],
            "cf-time": [text.encode() for text in times]}
