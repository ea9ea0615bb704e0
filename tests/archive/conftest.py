import pytest
from harness import mwcdr
from orbit_archive import days_from, thinned_day, write_archive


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
