"""Equator crossings, orbit numbers, and granules joined into orbits."""
import io

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from flown_swaths import EPOCH, element_lines, flown_swath
from harness import mwcdr, sample
from swath_runs import ORBITS, run_swath


def crossings(*arguments):
    table = pd.read_csv(io.StringIO(mwcdr("crossings", *arguments).stdout))
    return table.assign(seconds=pd.to_datetime(table.time).astype("int64") / 1e9)


def test_noaa_16_from_its_unsorted_elements():
    table = crossings(sample("records/data/orbits/TLE_noaa16.txt"))
    sets = pd.read_csv(sample("records/data/orbits/element_sets.csv"))
    sets = sets[sets.satellite == "NOAA-16"]
    epochs = pd.to_datetime(sets.epoch_utc).astype("int64") / 1e9
    covered = epochs < table.seconds.max()
    assert covered.sum() == 15
    found = np.interp(epochs[covered], table.seconds, table.local_time)
    assert abs(found - sets.ltan_hours[covered]).max() * 60 < 1
    # The file also holds copies of sets under false dates. One of those would show here.
    assert (table.origin == "elements").all() and (table.orbit.diff()[1:] == 1).all()
    assert abs(table.seconds.diff().diff()).max() < 10


def test_real_orbits_have_the_numbers_in_their_names():
    table = crossings(*map(sample, ORBITS))
    assert list(table.orbit) == [68140, 68141, 82974]
    known = pd.read_csv(sample("records/data/orbits/orbit_monthly.csv"))
    known = known[known.satellite == "NOAA-15"].set_index("month").ltan_hours
    assert abs(table.local_time - known[table.time.str[:7]].values).max() * 60 < 3


def test_wrong_crossing_times_are_repaired_and_gaps_filled(tmp_path):
    orbit = np.arange(5000, 5080)
    truth = 4e8 + 6121.3 * (orbit - 5000) - 1e-3 * (orbit - 5000)**2
    wrong = truth.copy()
    wrong[[0, 20, 30, 31, 32]] += 900, 40, -86400, 70, 70
    kept = ~np.isin(orbit, [10 + 5000, *range(5050, 5070)])
    pd.DataFrame({"platform": "NOAA-07", "orbit": orbit, "time": pd.to_datetime(wrong, unit="s")}
                 )[kept].sample(frac=1, random_state=1).to_csv(tmp_path / "table.csv", index=False)
    table = crossings(tmp_path / "table.csv").set_index("orbit")
    assert list(table.index[table.origin == "repaired"] - 5000) == [0, 20, 30, 31, 32]
    assert list(table.index[table.origin == "filled"]) == [5010] and len(table) == 60
    assert abs(table.seconds - truth[table.index - 5000]).max() < 1


def test_observed_crossings_are_numbered_by_the_elements(tmp_path):
    (tmp_path / "tle").write_text("\n".join(element_lines()))
    flown_swath(EPOCH - 600, 750).to_netcdf(tmp_path / "swath.nc")
    predicted = crossings(tmp_path / "tle")
    observed = crossings(tmp_path / "tle", tmp_path / "swath.nc")
    assert list(observed.orbit) == [10560, 10561, 10562, 10563]
    assert (observed.origin == "observed").all()
    assert abs(observed.seconds[0] - predicted.seconds[0]) <= 1
    assert abs(observed.local_time[0] - predicted.local_time[0]) < 0.001


def test_granules_are_joined_into_orbits(tmp_path):
    whole = run_swath(tmp_path, sample(ORBITS[0]))
    (tmp_path / "granules").mkdir()
    for first in range(0, 855, 45):
        granule = whole.isel(scan=slice(first, first + 47))  # with two scans of overlap
        granule.attrs = {"platform": "NOAA-15", "instrument": "AMSU-A"}
        granule.to_netcdf(tmp_path / f"granules/{first}.nc")
    mwcdr("run", tmp_path / "granules", "-s", "orbits", "-o", tmp_path / "out")
    orbits = [xr.load_dataset(path, decode_times=False)
              for path in sorted((tmp_path / "out").glob("*.nc"))]
    assert len(orbits) == 3 and orbits[1].sizes["scan"] in (758, 759)
    assert all(0 <= orbit.latitude[0, 14:16].mean() < 0.5 for orbit in orbits[1:])
    joined = xr.concat([orbit.drop_vars("time") for orbit in orbits], "scan", data_vars="minimal")
    assert joined.equals(whole.drop_vars("time"))

    mwcdr("run", sample(ORBITS[0]), "-s", "orbits", "-o", tmp_path / "cut")
    paths = sorted((tmp_path / "cut").glob("*.nc"))
    numbers = [xr.load_dataset(path).orbit_number for path in paths]
    assert numbers == [68139, 68140, 68141]


@pytest.mark.parametrize("recipe", ["crossings", "heights"])
def test_a_table_is_not_written_under_the_name_of_another_format(tmp_path, recipe):
    flown_swath(EPOCH, 500).to_netcdf(tmp_path / "swath.nc")
    for name in "table.zarr", "table.nc":
        said = mwcdr(recipe, tmp_path / "swath.nc", "-o", tmp_path / name, status=2).stderr
        assert ".csv" in said and not (tmp_path / name).exists()
    for name in "table.csv", "table.txt", "table.toml", "table", "table.1986":
        said = mwcdr(recipe, tmp_path / "swath.nc", "-o", tmp_path / name).stderr
        assert "NOAA-9," in (tmp_path / name).read_text() and "folder" not in said
