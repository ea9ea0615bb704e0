"""Seeded damage: whatever the bytes, each file is read or named, and the good one is not lost."""
import random
from datetime import datetime

import ncep_dumps
import pytest
import sensor_files as made
import xarray as xr
from harness import mwcdr, sample
from swath_runs import ORBITS

SOURCES = {
    "amsua": lambda: sample(ORBITS[1]).read_bytes()[:6 * 2560],
    "amsub": lambda: b"".join(made.humidity_file("AMSU-B", 2)),
    "mhs": lambda: b"".join(made.humidity_file("MHS", 2)),
    "msu": lambda: b"".join(made.msu_file()),
    "eps": lambda: b"".join(made.eps_file("MHS", 2)),
    "ncep": lambda: made.ncep_message(205) + made.ncep_message(205, 52),
    "ncep-tables": lambda: ncep_dumps.six_hours("MSU", datetime(2001, 1, 1), [205], 400),
    "ncep-uncompressed": lambda: ncep_dumps.six_hours("MSU", datetime(2001, 1, 1), [205], 400,
                                                      year=2001),
    "bufr": lambda: sample("swath/data/bufr/atov_55.bufr").read_bytes(),
}


def damage(raw, chance):
    raw = bytearray(raw)
    for _ in range(chance.choice([1, 3, 30])):
        at = chance.randrange(chance.choice([160, len(raw)]))
        length = len(raw[at:at + chance.choice([1, 2, 4])])
        raw[at:at + length] = chance.choice([bytes(length), b"\xff" * length,
                                             chance.randbytes(length)])
    return raw[:chance.randrange(len(raw))] if chance.random() < 0.2 else raw


@pytest.mark.parametrize("name", SOURCES)
def test_damaged_files_are_read_or_named(tmp_path, name, leaky_libraries):
    raw = SOURCES[name]()
    chance = random.Random(name)
    inputs = tmp_path / "in"
    inputs.mkdir()
    (inputs / "good").write_bytes(b"".join(made.humidity_file("MHS")))
    for number in range(40):
        (inputs / f"damaged{number:02}").write_bytes(damage(raw, chance))
    done = mwcdr("run", inputs, "-o", tmp_path / "out", status=3)
    written = " ".join(path.name for path in (tmp_path / "out").iterdir())
    assert all(path.name in written + done.stderr for path in inputs.iterdir())
    assert all(line.startswith("mwcdr: ") for line in done.stderr.splitlines()) and not done.stdout
    assert xr.load_dataset(tmp_path / "out/good.nc").brightness_temperature.notnull().all()
