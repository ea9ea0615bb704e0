"""Small archives of orbits, a sink of text, and a disk that fails on demand."""
import os
import shutil
from pathlib import Path

import netCDF4
import pytest
from harness import compile_plugin, mwcdr
from orbit_archive import days_from, thinned_day, write_archive
from planted_swaths import FREQUENCIES, scan_times, write_swath

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def orbits(tmp_path_factory):
    """One simulated day of two satellites, thinned to a tenth."""
    return {name: thinned_day(tmp_path_factory.mktemp("day"), name)
            for name in ("NOAA-15", "NOAA-18")}


@pytest.fixture(scope="session")
def archive(orbits, tmp_path_factory):
    """Six satellite-months in orbits/, and their grids in grids/. Tests change neither."""
    folder = tmp_path_factory.mktemp("archive")
    for name, day in orbits.items():
        write_archive(folder / "orbits", name, day, days_from(2011, 5, 30, 3, 20))
    mwcdr("grid", folder / "orbits", "--keep-thin", "-j", 1, "-o", folder / "grids")
    return folder


@pytest.fixture
def few_orbits(archive, tmp_path):
    """A folder of the test's own, with two orbits of each of the six satellite-months."""
    (tmp_path / "orbits").mkdir()
    for path in (archive / "orbits").glob("*.0[34]"):
        shutil.copy(path, tmp_path / "orbits")
    return tmp_path / "orbits"


@pytest.fixture
def swath_with(tmp_path):
    """Writes swaths/NUMBER.nc, which starts so many hours into June 2011, with attributes."""
    def write(number, **attributes):
        path = tmp_path / "swaths" / f"{number}.nc"
        path.parent.mkdir(exist_ok=True)
        write_swath(path, scan_times(3600 * number, 20), channels=list(FREQUENCIES["AMSU-A"]))
        with netCDF4.Dataset(path, "a") as file:
            file.setncatts(attributes)
        return path
    return write


@pytest.fixture(scope="session")
def text_sink(tmp_path_factory):
    """The flags that end a chain with text_sink.c."""
    plugin = compile_plugin(HERE / "text_sink.c", tmp_path_factory.mktemp("sink") / "text.so")
    return ["--plugin-path", plugin.parent, "-s", "text-sink"]


@pytest.fixture(scope="session")
def faulty_disk(tmp_path_factory):
    """Gives the environment in which faulty_disk.c has these faults."""
    library = compile_plugin(HERE / "faulty_disk.c", tmp_path_factory.mktemp("disk") / "disk.so",
                             "-fvisibility=default", "-U_FORTIFY_SOURCE")
    return lambda **faults: {
        **os.environ, "LD_PRELOAD": str(library),
        **{f"DISK_{name.upper()}": str(value) for name, value in faults.items()}}
