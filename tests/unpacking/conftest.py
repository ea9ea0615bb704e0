"""Short orbits to put in bundles, and a place to unpack them that must be left clean."""
import random

import pytest
from harness import files_in
from orbit_archive import days_from, redate, thinned_day


@pytest.fixture(scope="session")
def short_orbits(tmp_path_factory):
    return {name: thinned_day(tmp_path_factory.mktemp("day"), name)[:3]
            for name in ("NOAA-15", "NOAA-18")}


@pytest.fixture(scope="session")
def members(short_orbits):
    """Twelve short orbits of two satellites and two months, in no order."""
    found = [(f"{'long/' * 25}é/{name}.{day}.{index}", redate(orbit, day))
             for name, parts in short_orbits.items() for day in days_from(2011, 5, 30, 2, 5)
             for index, orbit in enumerate(parts)]
    random.Random(1).shuffle(found)
    return found


@pytest.fixture
def bundle(tmp_path, monkeypatch):
    """A name that tells nothing of the format. No program can be run, and no copy may be left."""
    (tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    monkeypatch.setenv("PATH", "")
    yield tmp_path / "order"
    assert files_in(tmp_path / "scratch") == []
