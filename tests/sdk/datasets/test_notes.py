"""Notes are for people: rewording one changes no result, and the first release's are understood."""
import shutil

import netCDF4
import pytest
import xarray as xr
from harness import mwcdr, sample, stored_values
from simulated import GRID_STEPS, simulate
from table_terms import default_table

ADDED_SINCE = ["simulated", "branches", "view_angle_reference", "scan_corrections", "diurnal_table",
               "angle_adjusted_channels", "diurnal_adjusted_channels"]
MISLEADING = {"note_angle": "to nadir", "note_scan_corrections": "corrected for roll",
              "note_diurnal": "diurnal table: another", "note_simulated": ""}
GRID = "NOAA-14_TMT_200307.nc"


def edited(source, target, without=(), **attributes):
    with netCDF4.Dataset(shutil.copyfile(source, target), "a") as file:
        for name in set(without) & set(file.ncattrs()):
            file.delncattr(name)
        file.setncatts(attributes)
    return target


def fits(grid, folder):
    mwcdr("fit-scan", grid, "-o", folder)
    mwcdr("tables", grid, "--refine-diurnal", "-o", folder)
    return (folder / "roll.csv").read_text(), stored_values(folder / "diurnal/MSU.nc")


@pytest.fixture(scope="module", name="made")
def grids_made_in_four_ways(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    (folder / "roll.csv").write_text("platform,month,roll_deg\nNOAA-14,2003-07,1\n")
    table = xr.load_dataset(default_table("diurnal", "MSU"))
    table.assign(coefficient=2 * table.coefficient).to_netcdf(folder / "doubled.nc")
    simulate(folder / "day.nc", footprints=8000)
    for name, angle, diurnal in [("usual", "angle", "diurnal"),
                                 ("nadir", "angle:to=nadir", "diurnal"),
                                 ("rolled", f"angle:scan-corrections={folder}/roll.csv", "diurnal"),
                                 ("doubled", "angle", f"diurnal:table={folder}/doubled.nc")]:
        swath = folder / f"{name}.swath.nc"
        mwcdr("run", folder / "day.nc", "-s", angle, "-s", diurnal, "-o", swath)
        to_grid(swath, folder / name)
    return folder


def to_grid(swath, folder):
    mwcdr("run", swath, "-s", "layer:layer=TMT", "-s", GRID_STEPS[1], "-o", folder)
    return folder / GRID


def forms_of(made, name, folder, notes):
    """The grid; with other notes; as the first release wrote it; and made from its swath."""
    old_swath = edited(made / f"{name}.swath.nc", folder / "swath.nc", ADDED_SINCE)
    return [made / name / GRID, edited(made / name / GRID, folder / "reworded.nc", **notes),
            edited(made / name / GRID, folder / "old.nc", ADDED_SINCE), to_grid(old_swath, folder)]


def test_the_fits_are_the_same_whatever_the_notes_say(made, tmp_path):
    expected, *others = [fits(grid, tmp_path / str(number)) for number, grid in
                         enumerate(forms_of(made, "usual", tmp_path, MISLEADING))]
    assert all(other == expected for other in others)


@pytest.mark.parametrize("name, cause", [("nadir", "nominal angles"),
                                         ("rolled", "corrected already")])
def test_and_so_is_what_fit_scan_refuses(name, cause, made, tmp_path):
    for grid in forms_of(made, name, tmp_path, {"note_angle": "to nominal",
                                                "note_scan_corrections": ""}):
        assert cause in mwcdr("fit-scan", grid, "-o", tmp_path / "no", status=1).stderr


def test_grids_in_one_file_are_corrected_if_any_is(made, tmp_path):
    mwcdr("run", made / "usual" / GRID, made / "rolled" / GRID, "-o", tmp_path / "both.nc")
    said = mwcdr("fit-scan", tmp_path / "both.nc", "-o", tmp_path / "no", status=1).stderr
    assert "corrected already" in said


def test_a_diurnal_table_is_known_by_its_numbers_and_in_old_grids_by_its_origin(made, tmp_path):
    def refine(grid, table, status):
        said = mwcdr("tables", grid, "--refine-diurnal", "--diurnal-table", table,
                     "-o", tmp_path / "out", status=status).stderr
        assert ("another diurnal table" in said) == (status == 2)
    renamed = edited(made / "doubled.nc", tmp_path / "renamed.nc", origin="in other words")
    refine(made / "doubled" / GRID, renamed, 0)
    refine(made / "doubled" / GRID, default_table("diurnal", "MSU"), 2)
    refine(edited(made / "doubled" / GRID, tmp_path / "old.nc", ADDED_SINCE), renamed, 2)


def test_simulated_data_are_known_without_their_note_and_in_old_files_by_it(made, tmp_path):
    def run(without, status):
        mwcdr("run", edited(made / "day.nc", tmp_path / "in.nc", without), "-s", "write-l1b",
              "-o", tmp_path / "out", status=status)
    run(["note_simulated"], 0)
    run(["simulated"], 0)
    run(["simulated", "note_simulated"], 1)
    mwcdr("merge", edited(made / "usual" / GRID, tmp_path / GRID, ["note_simulated"]),
          "--keep-thin", "--draws", 0, "-o", tmp_path / "record")
    assert xr.load_dataset(next(tmp_path.glob("record/*_avrg_*.nc"))).simulated == "true"


def test_the_first_releases_grids_give_its_own_corrections(tmp_path):
    release = sample("released/2f0dd99")
    mwcdr("fit-scan", release / "grids", "-o", tmp_path)
    for name in "roll.csv", "view_offsets.csv":
        assert (tmp_path / name).read_text() == (release / "scan" / name).read_text()
    mwcdr("tables", release / "grids", "--refine-diurnal", "-o", tmp_path)
