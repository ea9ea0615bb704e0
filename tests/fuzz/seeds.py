"""Write the fuzzers' first inputs to FOLDER/<parser>/, from real samples too where they are there.

    seeds.py FOLDER
"""
import sys
from pathlib import Path

import sensor_files
from harness import SAMPLES

REAL = {"amsua": ("l1b/data/orbits/NSS.AMAX.NK.D14118.S0643.E0837.B8297374.WI", 4 * 2560),
        "ncep": ("swath/data/ncep/gdas.t00z.1bmhs.tm00.bufr_d", 24000),
        "elements": ("records/data/orbits/TLE_noaa16.txt", 420)}


def main(folder: Path) -> None:
    amsua_header = bytearray(2 * 2560)
    amsua_header[:3], amsua_header[77] = b"NSS", 10
    seeds = {"amsua": [[amsua_header]],
             "amsub": [sensor_files.humidity_file("AMSU-B", 2)],
             "mhs": [sensor_files.humidity_file("MHS", 2)],
             "msu": [sensor_files.msu_file(), sensor_files.msu_file(length=437)],
             "eps": [sensor_files.eps_file("MHS", 2), sensor_files.eps_file("AMSU-A", 2)],
             "ncep": [[sensor_files.ncep_message(205), sensor_files.ncep_message(204)]],
             "elements": []}
    for parser, (name, length) in REAL.items():
        if (SAMPLES / name).exists():
            seeds[parser].append([(SAMPLES / name).read_bytes()[:length]])
    for parser, files in seeds.items():
        (folder / parser).mkdir(parents=True, exist_ok=True)
        for number, records in enumerate(files):
            (folder / parser / f"seed{number}").write_bytes(b"".join(records))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
