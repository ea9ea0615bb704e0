"""Write the fuzzers' first inputs to FOLDER/<parser>/, from real samples too where they are there.

    seeds.py FOLDER

A parser's longest seed sets the length of its inputs, and so its speed. Keep them short.
"""
import sys
import tarfile
from datetime import datetime
from pathlib import Path

import ncep_dumps
import sensor_files as made
from bundles import COMPRESSORS, tar, zipped
from flown_swaths import element_lines
from field_seeds import field_seeds
from harness import SAMPLES

ORBIT = SAMPLES / "l1b/data/orbits/NSS.AMAX.NK.D14118.S0643.E0837.B8297374.WI"


def amsua() -> list:
    """A header and two scans."""
    if ORBIT.exists():
        raw = ORBIT.read_bytes()
        return [bytearray(raw[2560 * record:2560 * (record + 1)]) for record in (0, 100, 101)]
    header = bytearray(2560)
    header[:3], header[77] = b"NSS", 10
    made.put(header, 688, "i", [[2e6, 0, 1e6]] * 15)
    scans = [record[:2560] for record in made.humidity_file("MHS", 2)[1:]]
    for scan in scans:
        made.put(scan, 80, "i", [[2000, 600000, -1000]] * 15)
        scan[900] = scan[2188] = 2
    return [header, *scans]


def ncep_dumps_with_tables() -> list:
    """Three footprints of each of two satellites."""
    def dump(instrument, **options):
        tracks = [ncep_dumps.fly(instrument, code, datetime(2001, 1, 1), 30) for code in (205, 206)]
        return ncep_dumps.dump(instrument, [{name: values[:3] for name, values in track.items()}
                                            for track in tracks], subsets=4, **options)
    return [dump("MSU", year=2001, version=0), dump("AMSU-A"), dump("MHS", compressed=False),
            dump("ATMS"), dump("ATMS", compressed=False)]


def level1() -> dict:
    klm = {"amsua": amsua(), "amsub": made.humidity_file("AMSU-B", 2),
           "mhs": made.humidity_file("MHS", 2)}
    files = {name: [records, records[:2] + records[:1], [b" " * 122] + records[:2]]
             for name, records in klm.items()}
    files["msu"] = [made.msu_file(scans=3), made.msu_file(length=437, scans=3),
                    made.msu_file(scans=1) * 2]
    files["eps"] = [made.eps_file("MHS", 1), made.eps_file("AMSU-A", 2),
                    made.eps_file("AMSU-A", 1) + made.eps_file("AMSU-A", 0)]
    files["ncep"] = [[made.ncep_message(205)], [made.ncep_message(205), made.ncep_message(204)],
                     *([dump] for dump in ncep_dumps_with_tables())]
    # Its last byte chooses the channels that an input is asked for.
    return {name: [b"".join(file) + bytes([last]) for file in found for last in (0, 3, 8, 139)]
            for name, found in files.items()}


def text() -> dict:
    table = 'platform,time,month,x\nA,1/13/87 1:00 PM,Jul-79,"1,000"\n"B\nb",1987-01-02,,(2.0)\n'
    series = ["date,v\n1979-01,0.5\n1979-02,NA\n", "T\nNo year mo v\n1 1979 1 250\n2 1979 2 0\n",
              "#;date;v\n1;01.02.1979;0,5-\n2;01.03.1980;1.000\nmean;;1\n"]
    found = {
        "rows": ['a,"b ""c""\nd",="1";\'-2\n# e\n|--|\n', "a\tb é\r\n".encode("utf-16")],
        "table": [table, table + "\n", "Title\nplatform;time;x\nA;2.1.1987;1,0\n"],
        "cells": ["1979-01-15T00:00:01.5+01:00", "15th Jan 79", "1979.042", "1/2/1979 1:00 pm",
                  "(1,234.5e-3)", "1 000,5-", "\u22121D3", "19790115"],
        "series": series,
        "uah": [f"{1:12}{2015:12}{1:12}  LT\n" + ("-9999  -12" * 8 + "\n") * 2],
        "toml": ['a.b = "x\\"" # c\n[t]\nk = [1.5, {z = true}, \'\'\'y\'\'\']\n[[u]]\n'],
        "elements": ["\n".join(element_lines())]}
    return {name: [seed if isinstance(seed, bytes) else seed.encode() for seed in seeds]
            for name, seeds in found.items()}


def packed() -> dict:
    members = [("a/b", b"one" * 9), ("b", COMPRESSORS["gzip"](b"two"))]
    short_tar = tar([*members, ("c", (tarfile.SYMTYPE, "a/b"))])[:3584]
    return {"bundles": [short_tar, zipped(members), zipped(members, piped=True, large=True),
                        zipped([("inner", short_tar)]),
                        *(compress(short_tar) for compress in COMPRESSORS.values())]}


def main(folder: Path) -> None:
    for parser, seeds in {**level1(), **text(), **packed(), **field_seeds()}.items():
        (folder / parser).mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds):
            (folder / parser / str(number)).write_bytes(seed)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
