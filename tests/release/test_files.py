"""Each file of each release opens whole, and gives its values to the commands that took it."""
import json
import shutil

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from harness import mwcdr
from simulated import simulate
from table_terms import daily_cycle, default_table, limb, terms_by_footprint

MSU_NOMINAL = np.array([56.19, 43.91, 32.51, 21.51, 10.71, 0, 10.71, 21.51, 32.51, 43.91, 56.19])
JULY = np.datetime64("2003-07")
PROVENANCE = {"history", "mwcdr_steps", "mwcdr_inputs", "mwcdr_tables", "mwcdr_format_version"}


def load(path):
    return xr.load_dataset(path, decode_times=False)


def only(folder, pattern):
    [path] = folder.glob(pattern)
    return path


def assert_holds_all_of(new, old):
    """Every variable of the old file is in the new one, with the same values."""
    new, old = load(new), load(old)
    for name in old.variables:
        # Reading works out the direction of scans that have none.
        values = new[name].where(old[name].notnull()) if name == "ascending" else new[name]
        np.testing.assert_array_equal(values, old[name], name)
        assert new[name].attrs.get("units") == old[name].attrs.get("units"), name


def test_every_netcdf_file_is_read_with_all_its_values(release, tmp_path):
    paths = sorted(release.rglob("*.nc"))
    assert paths
    for number, path in enumerate(paths):
        copy = tmp_path / f"{number}.nc"
        mwcdr("run", path, "-o", copy)
        assert_holds_all_of(copy, path)
        old, new = load(path).attrs, load(copy).attrs
        for name in old.keys() - PROVENANCE:
            np.testing.assert_array_equal(new[name], old[name], f"{path}: {name}")


def test_the_swath_is_gridded(release, tmp_path):
    mwcdr("run", release / "swath.nc", "-s", "layer:layer=TLS", "-s", "grid:keep-thin=true",
          "-o", tmp_path)
    grid = load(only(tmp_path, "*_TLS_*.nc"))
    seen = load(release / "swath.nc").brightness_temperature.sel(channel=4)[:, 3:8].astype(float)
    assert grid["count"].sum() == seen.count() > 1000
    mean = grid.brightness_temperature.astype(float).weighted(grid["count"]).mean()
    assert float(mean) == pytest.approx(float(seen.mean()), abs=1e-3)


def test_the_grids_merge_into_the_released_record(release, tmp_path):
    mwcdr("merge", release / "grids", "--keep-thin", "-o", tmp_path)
    assert only(tmp_path, "*_avrg_chTLT_*.nc")
    for kind in "avrg", "anom", "MSU-only", "AMSU-A-only":
        pattern = f"*_{kind}_chTMT_*.nc"
        new, old = load(only(tmp_path, pattern)), load(only(release / "record", pattern))
        for name in (name for name in old.data_vars if old[name].ndim == 3):
            np.testing.assert_allclose(new[name], old[name], rtol=0, atol=1e-4, err_msg=name)


@pytest.mark.parametrize("kind", ["avrg", "anom", "MSU-only", "AMSU-A-only"])
def test_the_record_is_analysed(release, tmp_path, kind):
    path = only(release / "record", f"*_{kind}_*.nc")
    found = json.loads(mwcdr("trend", path, "--json").stdout)
    assert (found["layer"], found["n"]) == ("TMT", load(path).sizes["time"])

    # One month has no trend, so a copy is given three more years that warm by 0.01 K a month.
    longer = shutil.copyfile(path, tmp_path / "longer.nc")
    with netCDF4.Dataset(longer, "r+") as file:
        [maps] = [variable for variable in file.variables.values()
                  if variable.dimensions == ("time", "latitude", "longitude")]
        for month in range(1, 36):
            maps[month] = maps[0] + 0.01 * month
            file["time_bounds"][month] = (JULY + [month, month + 1]).astype("M8[s]").astype(int)
            file["time"][month] = file["time_bounds"][month].mean()
    found = json.loads(mwcdr("trend", longer, "--json").stdout)
    # Taking the monthly means out of temperatures takes some of a line's slope too.
    kept = 1 if kind == "anom" else 1 - 143 / (36 ** 2 - 1)
    assert (found["n"], found["trend"]) == (36, pytest.approx(1.2 * kept, abs=1e-4))


def test_the_report_takes_every_product(release, tmp_path):
    mwcdr("report", release / "record", release / "grids", release / "level2",
          *(release / "level3").glob("*.nc"), "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert all(word in page for word in ("TMT", "NOAA-14", "NOAA-15", "NOAA-18"))


def test_level_2_gives_the_released_level_3(release, tmp_path):
    mwcdr("level3", release / "level2", "-o", tmp_path)
    for path in (release / "level3").glob("*.nc"):
        assert_holds_all_of(tmp_path / path.name, path)
    series = only(release / "level3", "*.csv")
    old, new = pd.read_csv(series), pd.read_csv(tmp_path / series.name)
    assert len(old.merge(new)) == len(old) > 0


def change_by(step, swath):
    adjusted = swath.with_name("adjusted.nc")
    mwcdr("run", swath, "-s", step, "-o", adjusted)
    return load(adjusted).brightness_temperature.astype(float) - load(swath).brightness_temperature


def test_the_diurnal_table_is_applied(release, tmp_path):
    swath = simulate(tmp_path / "day.nc", footprints=2000)  # in mid-July, where July's terms hold
    change = change_by(f"diurnal:table={release}/tables", tmp_path / "day.nc").sel(channel=2)
    local = swath.scan_time.values[:, None] / 3600 + swath.longitude.values.astype(float) / 15
    terms = terms_by_footprint(release / "tables/diurnal/MSU.nc", 2, 7, swath)
    expected = daily_cycle(terms, 0, MSU_NOMINAL) - daily_cycle(terms, local, MSU_NOMINAL)
    assert abs(change - expected).max() < 3e-4 and abs(expected).max() > 0.1


def test_the_angle_table_is_applied(release, tmp_path):
    swath = simulate(tmp_path / "day.nc", f"angle:table={release}/tables", footprints=2000)
    terms = terms_by_footprint(release / "tables/angle/MSU.nc", 2, 7, swath)
    assert abs(swath.nadir_adjustment.sel(channel=2) + limb(terms, MSU_NOMINAL)).max() < 2e-4


def test_the_roll_is_applied(release, tmp_path):
    [roll] = pd.read_csv(release / "scan/roll.csv").itertuples()
    swath = simulate(tmp_path / "day.nc", footprints=2000, satellites=roll.platform)
    change = (change_by(f"angle:scan-corrections={release}/scan", tmp_path / "day.nc")
              - change_by("angle", tmp_path / "day.nc")).sel(channel=2)
    terms = terms_by_footprint(default_table("angle", "MSU"), 2, 7, swath)
    radius = 6378.137 / np.sqrt(1 - 0.00669438 * np.sin(np.radians(swath.latitude[:, 5])) ** 2)

    def limb_at(degrees):
        sines = np.sin(np.radians(9.47 * np.arange(-5, 6) + degrees))
        return limb(terms, np.degrees(np.arcsin(np.outer(1 + swath.height / radius, sines))))
    expected = limb_at(0) - limb_at(roll.roll_deg)
    assert abs(change - expected).max() < 2e-4 and abs(expected).max() > 0.05


def test_the_view_offsets_are_applied(release, tmp_path):
    offsets = pd.read_csv(release / "scan/view_offsets.csv")
    [platform] = set(offsets.platform)
    offsets.assign(offset_k=0).to_csv(tmp_path / "none.csv", index=False)
    swath = tmp_path / "day.nc"
    simulate(swath, footprints=2000, satellites=platform)
    change = (change_by(f"angle:scan-corrections={release}/scan", swath)
              - change_by(f"angle:scan-corrections={tmp_path}/none.csv", swath))
    for channel, rows in offsets.groupby("channel"):
        assert abs(change.sel(channel=channel) - rows.offset_k.values).max() < 2e-4
