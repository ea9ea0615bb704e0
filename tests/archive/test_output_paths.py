"""No input is written over or mistaken for one, and no attribute steers a path."""
import shutil

import netCDF4
import pytest
from harness import files_in, mwcdr, stored_values
from model_files import reanalysis
from planted_grids import trio
from planted_records import temperatures, write_maps

SERIES = "date,value\n" + "".join(f"{1990 + i // 12}-{i % 12 + 1:02},{i / 600}\n"
                                  for i in range(120))


def everything_in(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*")
                  if path.is_file() and ".mwcdr" not in path.parts)


def inputs_for(recipe, orbits, folder):
    """Fill the folder, and return the recipe's flags."""
    if recipe in ("record", "hydrology", "grid"):
        shutil.copytree(orbits, folder)
        return [] if recipe == "hydrology" else ["--keep-thin", "--layer", "TMT"]
    folder.mkdir()
    if recipe == "merge":
        mwcdr("grid", orbits, "--keep-thin", "--layer", "TMT", "-o", folder)
        return ["--keep-thin"]
    if recipe == "level3":
        mwcdr("hydrology", orbits, "-o", folder)
    elif recipe == "forward":
        reanalysis().to_netcdf(folder / "era5.nc")
    else:
        write_maps(folder / "maps.nc", temperatures(), layer="TMT")
    return []


@pytest.mark.parametrize("recipe, keep_notes", [
    *((name, True) for name in ("record", "hydrology", "merge", "level3", "trend", "forward")),
    *((name, False) for name in ("grid", "hydrology", "merge", "forward"))])
def test_a_second_run_into_the_input_folder_is_like_the_first(recipe, keep_notes, few_orbits,
                                                              tmp_path):
    folder = tmp_path / "data"
    command = [recipe, folder, *inputs_for(recipe, few_orbits, folder), "-o", folder]
    inputs = {name: (folder / name).read_bytes() for name in everything_in(folder)
              if name != "quality.csv"}
    first = mwcdr(*command)
    names = everything_in(folder)
    values = {name: stored_values(folder / name) for name in names if name.endswith(".nc")}
    if not keep_notes:
        shutil.rmtree(folder / ".mwcdr")
    second = mwcdr(*command, "--redo")
    assert second.stdout == first.stdout and f"from {len(inputs)} input" in second.stderr
    assert everything_in(folder) == names and len(names) > len(inputs)
    assert all((folder / name).read_bytes() == content for name, content in inputs.items())
    assert all(stored_values(folder / name) == old for name, old in values.items())


def test_our_own_table_is_replaced_and_the_users_is_not(tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.csv").write_text(SERIES)
    said = mwcdr("trend", tmp_path, "-o", tmp_path / "b.csv", status=1).stderr
    assert f"will not write over the input {tmp_path / 'b.csv'}" in said
    assert (tmp_path / "b.csv").read_text() == SERIES
    printed = {mwcdr("trend", ".", "-o", name, cwd=tmp_path).stdout
               for name in ("c.csv", "c.csv", "d.json")}
    assert len(printed) == 1
    (tmp_path / "c.csv").write_text(SERIES)
    assert "will not write over" in mwcdr("trend", ".", "-o", "c.csv", cwd=tmp_path,
                                          status=1).stderr


@pytest.mark.parametrize("recipe, output", [("trend", "res"), ("trend", "trends.json"),
                                            ("report", "report.html")])
def test_results_that_no_notes_list_are_moved_aside_and_made_again(recipe, output, tmp_path):
    write_maps(tmp_path / "maps.nc", temperatures(), layer="TMT")
    command = [recipe, tmp_path, "-o", tmp_path / output]
    mwcdr(*command)
    for notes in list(tmp_path.rglob(".mwcdr")):
        shutil.rmtree(notes)
    old = {tmp_path / name: (tmp_path / name).read_bytes()
           for name in everything_in(tmp_path) if name != "maps.nc"}
    said = mwcdr(*command).stderr
    assert old and "moved" not in mwcdr(*command).stderr
    for path, content in old.items():
        assert f"moved {path} to" in said and path.exists()
        assert (path.parent / ".superseded" / path.name).read_bytes() == content


def test_the_users_table_in_the_output_folder_is_kept(tmp_path):
    theirs = tmp_path / "res/series.csv"
    theirs.parent.mkdir()
    for path in (tmp_path / "a.csv", theirs):
        path.write_text(SERIES)
    assert f"moved {theirs} to" in mwcdr("trend", tmp_path, "-o", theirs.parent).stderr
    assert (tmp_path / "res/.superseded/series.csv").read_text() == SERIES != theirs.read_text()


def test_a_file_of_no_known_format_in_the_output_folder_is_kept(swath_with, tmp_path):
    theirs = swath_with(0).parent / "out/0.nc"
    theirs.parent.mkdir()
    theirs.write_text("notes")
    mwcdr("run", tmp_path / "swaths", "-o", theirs.parent)
    assert (theirs.parent / ".superseded/0.nc").read_text() == "notes" and stored_values(theirs)


def test_one_file_elsewhere_leaves_no_notes_beside_it(swath_with, tmp_path):
    mwcdr("run", swath_with(0).parent, "-o", tmp_path / "one.nc")
    assert not (tmp_path / ".mwcdr").exists()


@pytest.mark.parametrize("role", ["input", "list", "option"])
def test_the_last_stage_spares_what_the_first_was_given(role, few_orbits, tmp_path):
    page = tmp_path / "out/report.html"
    page.parent.mkdir()
    content = {"input": next(few_orbits.iterdir()).read_bytes(), "list": bytes(few_orbits),
               "option": b"platform,first,last\nNOAA-15,2011-01,2011-12\n"
                         b"NOAA-18,2011-01,2011-12\n"}[role]
    page.write_bytes(content)
    given = {"input": [page], "list": [f"@{page}"], "option": [few_orbits, "--months", page]}[role]
    said = mwcdr("record", *given, "--keep-thin", "--layer", "TMT", "--draws", 0,
                 "-o", page.parent, status=1).stderr
    assert f"will not write over the input {page}" in said and page.read_bytes() == content


@pytest.mark.parametrize("label", ["../escaped", "a/../../escaped", ".hidden", "a/.hidden/b"])
def test_an_outside_sink_cannot_be_steered(label, swath_with, text_sink, tmp_path):
    swath_with(0, label="plain")
    said = mwcdr("run", swath_with(1, label=label).parent, *text_sink,
                 "-o", tmp_path / ".box/../out", status=3).stderr
    assert f'1.nc: text-sink: the name "{label}.txt" would lead out' in said
    assert everything_in(tmp_path) == ["out/plain.txt", "swaths/0.nc", "swaths/1.nc"]


@pytest.mark.parametrize("text, name", [("../ESCAPED", "_..-ESCAPED"), (".X", "_.X"),
                                        ("/A/B", "A-B")])
def test_a_layer_or_platform_stays_a_name(text, name, swath_with, tmp_path):
    reanalysis(["2020-01-01"]).to_netcdf(tmp_path / "era5.nc")
    mwcdr("forward", tmp_path / "era5.nc", "--layer", "TMT", "-o", tmp_path / "month.nc")
    with netCDF4.Dataset(tmp_path / "month.nc", "a") as file:
        file.layer = text
    mwcdr("run", tmp_path / "month.nc", "-s", "write-layers", "-o", tmp_path / "box/out")
    mwcdr("run", swath_with(0, platform=text), "-s", "layer:layer=TMT", "-s", "grid:keep-thin",
          "-o", tmp_path / "box/out")
    assert everything_in(tmp_path / "box") == [f"out/{name}.nc", f"out/{name}_TMT_201106.nc",
                                               "out/quality.csv"]
    with netCDF4.Dataset(tmp_path / f"box/out/{name}.nc") as file:
        assert file.mwcdr_format_version == 1 and "mwcdr_span" not in file.ncattrs()


def test_a_hidden_input_gives_a_file_that_can_be_seen(swath_with, tmp_path):
    mwcdr("run", swath_with(0).rename(tmp_path / ".orbit.nc"), "-o", tmp_path / "out")
    assert files_in(tmp_path / "out") == ["_.orbit.nc"]


def test_an_unwritable_output_is_found_before_any_input_is_read(tmp_path):
    trio()[0].write(tmp_path / "grids", "TMT")
    (tmp_path / "grids/empty").touch()
    (tmp_path / "file").touch()
    said = mwcdr("merge", tmp_path / "grids", "-o", tmp_path / "file/new/out", status=1).stderr
    assert f"cannot write {tmp_path / 'file/new/out'}: Not a directory" in said
    assert "is empty" not in said


def test_stages_that_multiply_are_refused(swath_with, tmp_path):
    (tmp_path / "recipes").mkdir()
    (tmp_path / "recipes/r0.toml").write_text('[[step]]\nname = "screen"\n')
    for level in range(1, 8):
        stage = f'[[stage]]\nrecipe = "r{level - 1}"\n'
        (tmp_path / f"recipes/r{level}.toml").write_text(stage * 8)
    said = mwcdr("r7", swath_with(0), "--plugin-path", tmp_path, "-o", tmp_path / "out",
                 status=2).stderr
    assert "over the limit of 256 stages" in said
    mwcdr("r2", "--plugin-path", tmp_path, "--help")


def test_write_layers_carries_every_variable_along_time(tmp_path):
    for month in (1, 2, 3):
        reanalysis([f"2020-0{month}-01"]).to_netcdf(tmp_path / "era5.nc")
        path = tmp_path / f"months/{month}.nc"
        mwcdr("forward", tmp_path / "era5.nc", "--layer", "TMT", "-o", path)
        with netCDF4.Dataset(path, "a") as file:
            file.createVariable("days", "i4", ("time",))[:] = 10 * month
    mwcdr("run", tmp_path / "months", "-s", "write-layers", "-o", tmp_path)
    with netCDF4.Dataset(tmp_path / "TMT.nc") as file:
        assert list(file["days"][:]) == [10, 20, 30]
