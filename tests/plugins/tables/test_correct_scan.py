"""Roll and view offsets, fitted to grids and removed from them on the way into the merge."""
import shutil

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from harness import assert_same_files, files_in, mwcdr, sample
from simulated import GRID_STEPS, area_mean, rms, simulate
from table_terms import default_table, limb, terms_by_cell
from swath_runs import ORBITS

FLIGHTS = {"NOAA-14": {"roll": 1, "days": 10}, "NOAA-15": {"days": 10, "footprints": 40000}}
MSU_ANGLES = np.radians(9.47 * np.arange(-5, 6))


def fly(folder, platform, angle="angle"):
    return simulate(folder, angle, "diurnal", *GRID_STEPS, satellites=platform, **FLIGHTS[platform])


def corrected(grids, output, options=""):
    said = mwcdr("run", grids, "-s", "correct-scan" + options, "-o", output).stderr
    return said, {path.stem: xr.load_dataset(path) for path in output.glob("*.nc")}


@pytest.fixture(scope="module", name="flown")
def one_month_of_each_instrument(tmp_path_factory):
    folder = tmp_path_factory.mktemp("flown")
    return {platform: fly(folder / platform, platform) for platform in FLIGHTS}


def copy_to_month(source, folder, month, change=lambda view_mean: view_mean, layer="TMT"):
    """The grid of July 2003 as that of the July so many years on, or of another month."""
    folder.mkdir(exist_ok=True)
    (path,) = source.glob(f"*_{layer}_*")
    grid = xr.load_dataset(path).drop_vars(["time_bounds"], errors="ignore")
    grid["view_mean"] = change(grid.view_mean)
    grid = grid.assign_coords(time=[np.datetime64(f"{month}-15", "ns")])
    grid.to_netcdf(folder / path.name.replace("200307", month.replace("-", "")))


def rolled_by(degrees):
    """Adds to an MSU grid's means by view what more roll would, over the ocean in July."""
    terms = terms_by_cell(default_table("angle", "MSU"), 2, 7)[:, 76]  # 170 W

    def seen(roll):
        incidence = np.degrees(np.arcsin(1.13 * np.sin(MSU_ANGLES + np.radians(roll))))
        return limb(terms[None], incidence[:, None])
    return lambda view_mean: view_mean + (seen(1 + degrees) - seen(1))


@pytest.mark.parametrize("platform", FLIGHTS)
def test_one_pass_gives_what_two_do(platform, flown, tmp_path):
    _, once = corrected(flown[platform], tmp_path / "once")
    mwcdr("fit-scan", flown[platform], "-o", tmp_path / "fit")
    for name in "roll.csv", "view_offsets.csv":
        assert (tmp_path / "once" / name).read_text() == (tmp_path / "fit" / name).read_text()
    fly(tmp_path / "twice", platform, f"angle:scan-corrections={tmp_path}/fit")
    assert len(once) == 4
    for name, ours in once.items():
        before, twice = (xr.load_dataset(folder / f"{name}.nc")
                         for folder in (flown[platform], tmp_path / "twice"))
        assert ours.scan_corrections == twice.scan_corrections
        left = ours.brightness_temperature - twice.brightness_temperature
        assert abs(area_mean(left)) < 0.005
        if "TLT" not in name:  # A cell has its own mixture of views, and only a band has the mean.
            assert abs(left.weighted(twice["count"]).mean(["branch", "longitude"])).max() < 0.01
        else:
            assert rms(before.brightness_temperature - twice.brightness_temperature) > 0.5
            assert rms(left) < 0.05 and abs(left.mean("longitude")).max() < 0.1
        assert rms(ours.view_mean - twice.view_mean) < 0.02
        pentads = (ours.pentad_mean - twice.pentad_mean).weighted(twice.pentad_count)
        assert abs(pentads.mean(["surface", "latitude"])).max() < 0.01


def test_a_changing_roll_is_followed_to_the_ends_and_past_a_bad_month(flown, tmp_path):
    months = [str(month) for month in np.arange("2003-01", "2004-03", dtype="datetime64[M]")]
    planted = np.linspace(-0.5, 0.15, len(months))
    bad_month = 1.5 * (np.arange(14) == 4)
    for name, changes in ("steady", 0 * planted), ("changing", planted + bad_month):
        for month, change in zip(months, changes):
            copy_to_month(flown["NOAA-14"], tmp_path / name, month, rolled_by(change))
        corrected(tmp_path / name, tmp_path / f"{name}-out")
    steady, changing = (pd.read_csv(tmp_path / f"{name}-out/roll.csv") for name in
                        ("steady", "changing"))
    assert list(changing.month) == months
    assert abs(changing.roll_deg - steady.roll_deg - planted).max() < 0.04  # a mean lags by 0.15
    assert "2003-05" in mwcdr("fit-scan", tmp_path / "changing", "-o", tmp_path / "fit").stderr


def test_offsets_are_one_constant_that_a_bad_month_does_not_move(flown, tmp_path):
    spoilt = xr.DataArray(8.0 * (np.arange(30) == 3), dims="view")
    for year in range(2003, 2007):  # more grids than stay in memory
        for month in "06", "07", "08":
            for layer in "TLT", "TMT", "TTS", "TLS":
                copy_to_month(flown["NOAA-15"], tmp_path / "grids", f"{year}-{month}",
                              lambda mean: mean + spoilt * ((year, month) == (2005, "07")), layer)
    _, grids = corrected(tmp_path / "grids", tmp_path / "all")
    corrected(flown["NOAA-15"], tmp_path / "one")
    offsets = [pd.read_csv(tmp_path / name / "view_offsets.csv").offset_k
               for name in ("all", "one")]
    assert len(grids) == 48 and abs(offsets[0] - offsets[1]).max() < 0.05  # or else 8 / 12
    for layer in "TLT", "TMT":
        first, last = (grids[f"NOAA-15_{layer}_{month}"] for month in ("200306", "200608"))
        np.testing.assert_array_equal(first.brightness_temperature, last.brightness_temperature)
        assert first.brightness_temperature.attrs == last.brightness_temperature.attrs


def test_part_of_a_series_is_never_corrected_alone(flown, tmp_path):
    for month in "2003-07", "2003-08":
        copy_to_month(flown["NOAA-15"], tmp_path / "grids", month)
    with netCDF4.Dataset(tmp_path / "grids/NOAA-15_TMT_200308.nc", "a") as file:
        file.renameVariable("view_mean", "other")
    said, grids = corrected(tmp_path / "grids", tmp_path / "out")
    assert "not made alike" in said
    np.testing.assert_array_equal(*(grid.brightness_temperature for grid in grids.values()))


def test_the_merge_corrects_unless_told_otherwise_and_says_which(flown, tmp_path):
    def merged(name, *flags):
        mwcdr("merge", flown["NOAA-14"], "--keep-thin", "--draws", 0, "--layer", "TLT", *flags,
              "-o", tmp_path / name)
        (path,) = (tmp_path / name).glob("*_avrg_*")
        record = xr.load_dataset(path)
        kelvin = record.brightness_temperature
        poles = [area_mean(kelvin.sel(latitude=slice(*band))) for band in ((60, 80), (-80, -60))]
        return poles[0] - poles[1], record.note_scan_corrections
    fitted, note = merged("fitted")
    assert "corrected for roll, as fitted" in note
    assert (tmp_path / "fitted/roll.csv").exists()
    assert "skipped" not in mwcdr("info", tmp_path / "fitted").stderr
    plain, note = merged("plain", "--no-scan-fit")
    assert "NOAA-14 is not corrected" in note and not (tmp_path / "plain/roll.csv").exists()
    assert abs(plain - fitted) > 1
    assert merged("given", "--scan-corrections", tmp_path / "fitted")[0] == fitted
    (tmp_path / "level.csv").write_text("platform,month,roll_deg\nNOAA-14,2003-07,0\n")
    assert merged("level", "--scan-corrections", tmp_path / "level.csv")[0] == plain


def test_an_update_remakes_no_grid_though_the_roll_moves(tmp_path):
    def record(name):
        return mwcdr("record", tmp_path / "archive", "--keep-thin", "--layer", "TLT", "--draws", 0,
                     "-o", tmp_path / name).stderr
    for month, roll in ("2003-07", 1), ("2003-08", 0.8):
        simulate(tmp_path / month, "write", days=6, footprints=12000, roll=roll,
                 **{"from": month, "to": month})
        shutil.copytree(tmp_path / month / "orbits", tmp_path / "archive", dirs_exist_ok=True)
        said = record("updated")
    assert "reused 1 of 2" in said
    assert pd.read_csv(tmp_path / "updated/roll.csv").roll_deg[0] == pytest.approx(0.9, abs=0.05)
    record("afresh")
    assert_same_files(tmp_path / "updated", tmp_path / "afresh")


def test_a_record_notes_the_adjustments_that_it_lacks(tmp_path):
    simulate(tmp_path / "day.nc", footprints=2000)
    for flag, lacking in ("--no-angle", "note_no_angle"), ("--no-diurnal", "note_no_diurnal"):
        mwcdr("record", tmp_path / "day.nc", "--keep-thin", "--layer", "TLS", flag,
              "-o", tmp_path / lacking)
        (path,) = (tmp_path / lacking).glob("*_avrg_*")
        assert [name for name in xr.load_dataset(path).attrs if "note_no_" in name] == [lacking]


def test_two_real_orbits_support_no_fit(tmp_path):
    said = mwcdr("record", *map(sample, ORBITS), "--keep-thin", "--draws", 0, "-o", tmp_path).stderr
    assert "too few sound days" in said and "view_offsets.csv" not in files_in(tmp_path)
    (path,) = tmp_path.glob("*_avrg_chTLT*")
    assert "NOAA-15 is not corrected" in xr.load_dataset(path).note_scan_corrections
