"""--show-chain, and how the chain of `grid` is assembled."""
import json
import re
import shutil

import pytest
import xarray as xr
from harness import BUILD, ROOT, mwcdr
from planted_swaths import scan_times, write_swath

GRID = ["recalibrate", "antenna", "locate", "exclude", "screen", "quality", "repair-heights",
        "angle", "diurnal", "layer", "grid", "write"]


def steps_in(text, off=True):
    return [name for part in text.split("Steps:\n")[1:]
            for name, rest in re.findall(r"^  (\S+) +(.*)", part.split("Writer:")[0], re.M)
            if off or not rest.startswith("off")]


def shown(*arguments, **options):
    return mwcdr(*arguments, "--show-chain", **options).stdout


def plugin_folder(folder, **recipes):
    (folder / "recipes").mkdir()
    for name, text in recipes.items():
        (folder / f"recipes/{name}.toml").write_text(text)
    return ["--plugin-path", folder]


def test_every_recipe_shows_without_inputs_and_writes_nothing(tmp_path):
    for recipe in json.loads(mwcdr("plugins", "--json").stdout)["recipes"]:
        assert steps_in(shown(recipe["name"], cwd=tmp_path), off=False), recipe
    assert "the one file x.nc" in shown("merge", "absent", "-o", "x.nc", cwd=tmp_path)
    assert not list(tmp_path.iterdir())


def test_the_grid_chain_is_that_of_one_file():
    text = shown("grid")
    assert steps_in(text) == GRID
    source = (ROOT / "products/recipes/grid.toml").read_text()
    assert re.findall(r'^name = "(.*)"', source, re.M) == GRID[:-1]
    line = source.splitlines().index('name = "exclude"')
    assert re.search(rf"exclude +off; runs with --bad-periods \(.*/grid.toml, line {line}\)", text)
    assert "Writer: write of the plugin netcdf, .nc files in OUT" in text


def test_it_shows_what_a_run_does(tmp_path):
    flags = ["--no-angle", "--layer", "TMT", "--keep-thin", "--method", "v3.2"]
    text = shown("grid", *flags)
    assert re.search(r"angle +off; runs without --no-angle", text)
    assert re.search(r"method = v3.2 +--method", text)
    mwcdr("grid", write_swath(tmp_path / "a.nc", scan_times(0, 20)), *flags, "-o", tmp_path / "out")
    labels = xr.load_dataset(tmp_path / "out/NOAA-15_TMT_201106.nc").mwcdr_steps.splitlines()[1:]
    assert [re.split("[: ]", label)[0] for label in labels] == steps_in(text, off=False)[:-1]
    for name, value in re.findall(r"([\w-]+)=([^, ]+)", " ".join(labels)):
        assert f"{name} = {value}" in text


def test_stages_and_typed_steps(tmp_path):
    assert re.findall(r"Stage \d of 3: (\w+)", shown("record")) == ["grid", "merge", "report"]
    assert steps_in(shown("run", "-s", "angle", "-o", "x.nc")) == ["angle", "concatenate", "write"]
    (tmp_path / "r.toml").write_text(
        '[parameters.more]\ntype = "flag"\n[[stage]]\nrecipe = "grid"\n'
        '[[stage]]\nrecipe = "merge"\nwhen = "more"\n')
    assert "merge runs with --more" in shown(tmp_path / "r.toml")
    wrong = mwcdr("run", "-s", "layer", "-s", "angle", "--show-chain", status=2)
    assert steps_in(wrong.stdout) == ["layer", "angle"] and "must come before" in wrong.stderr


def test_a_parameter_keeps_a_name_that_has_become_a_general_flag(tmp_path):
    (tmp_path / "r.toml").write_text(
        '[[step]]\nname = "screen"\nexpose = ["minimum as output-format"]\n')
    assert "minimum = 7 " in shown(tmp_path / "r.toml", "--output-format", 7)


@pytest.mark.parametrize("place, follows", [
    ('before = "screen"', None), ('before = "layer"', "angle"), ('after = "diurnal"', "diurnal"),
    ('before = "exclude"', "locate")])
def test_an_addition_goes_where_it_did_in_the_first_release(place, follows, tmp_path):
    flags = plugin_folder(tmp_path, more=f'extends = "grid"\n[[step]]\nname = "extras"\n{place}\n')
    at = GRID.index(follows) + 1 if follows else 0
    assert steps_in(shown("grid", *flags)) == [*GRID[:at], "extras", *GRID[at:]]


def test_a_copy_of_the_first_releases_recipe_loses_no_step(tmp_path):
    flags = plugin_folder(tmp_path, grid="".join(
        f'[[step]]\nname = "{name}"\n' for name in ("screen", "angle", "layer", "grid")))
    released = [name for name in GRID if name not in ("quality", "repair-heights")]
    assert steps_in(shown("grid", *flags, "--no-diurnal")) == released


def test_a_copy_of_the_present_recipe_can_drop_a_step(tmp_path):
    entries = (ROOT / "products/recipes/grid.toml").read_text().split("[[step]]")
    flags = plugin_folder(tmp_path, grid="[[step]]".join(
        entry for entry in entries if 'name = "diurnal"' not in entry))
    assert steps_in(shown("grid", *flags)) == [name for name in GRID if name != "diurnal"]


def test_the_additions_of_an_old_install_add_nothing(tmp_path, monkeypatch):
    shutil.copytree(BUILD / "bin", tmp_path / "bin")
    shutil.copytree(BUILD / "lib", tmp_path / "lib", symlinks=True)
    (tmp_path / "lib/mwcdr/recipes/grid-locate.toml").write_text(
        'extends = "grid"\n[[step]]\nname = "exclude"\nbefore = "screen"\nwhen = "bad-periods"\n')
    monkeypatch.setattr("harness.COMMAND", tmp_path / "bin/mwcdr")
    text = shown("grid")
    assert steps_in(text) == GRID and str(tmp_path) in text
