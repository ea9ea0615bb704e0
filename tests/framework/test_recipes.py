"""Recipes as subcommands."""
import pytest
import xarray as xr
from harness import files_in, mwcdr
from planted_swaths import scan_times, write_swath

RECIPE = """summary = "Screens, and perhaps makes a layer"
[parameters.coldest]
type = "number"
default = 100
unit = "K"
help = "the floor"

[[step]]
name = "screen"
options = { minimum = "{coldest}" }

[[step]]
name = "layer"
when = "only"
options = { layer = "" }
expose = ["method"]

[parameters.only]
type = "flag"
"""


def steps_of(path):
    steps = [line.split(" [")[0] for line in xr.open_dataset(path).mwcdr_steps.splitlines()]
    return [step for step in steps if step != "concatenate"]


@pytest.fixture
def swath(tmp_path):
    return write_swath(tmp_path / "swath.nc", scan_times(0, 20))


@pytest.mark.parametrize("save", [
    lambda text: text.encode(), lambda text: text.encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.replace("name =", "Name =").replace("[[step]]", "[[STEP]]").encode(),
], ids=["plain", "marked", "windows", "capitals"])
def test_parameters_become_flags(save, swath, tmp_path):
    recipe = tmp_path / "mine.toml"
    recipe.write_bytes(save(RECIPE))
    assert "the floor (K; default: 100)" in mwcdr(recipe, "--help").stdout
    mwcdr(recipe, swath, "-o", tmp_path / "plain.nc")
    assert steps_of(tmp_path / "plain.nc") == ["netcdf", "screen:maximum=350,minimum=100"]
    mwcdr(recipe, swath, "--coldest", "-5", "--only", "--method", "v3.2", "-o", tmp_path / "set.nc")
    assert steps_of(tmp_path / "set.nc")[1:] == [
        "screen:maximum=350,minimum=-5", "layer:layer=all,method=v3.2"]


@pytest.mark.parametrize("old, new, message", [
    ('"screen"', '"scren"', 'line 8: unknown step "scren" (did you mean "screen"?)'),
    ("options = { minimum", "option = { minimum", 'line 10: unknown key "option" (did you mean'),
    ("{coldest}", "{coldst}", 'line 10: the recipe has no option "coldst" (did you mean'),
    ("default = 100", 'default = "mild"', "the default must be a number"),
    ('unit = "K"', "unit = K", "line 5: "),
    ("[parameters.only]", "[parameters.output]", "--output is a flag of mwcdr's own"),
])
def test_a_mistake_is_named_with_its_line(old, new, message, swath, tmp_path):
    recipe = tmp_path / "mine.toml"
    recipe.write_text(RECIPE.replace(old, new))
    refusal = mwcdr(recipe, swath, "-o", tmp_path / "out", status=2)
    assert f"{recipe}, line " in refusal.stderr and message in refusal.stderr


def test_a_plugin_folder_brings_recipes_additions_and_data(swath, tmp_path):
    folder = tmp_path / "plugins"
    for name, text in {
        "recipes/mine.toml": RECIPE,
        "recipes/more.toml": 'extends = "mine"\n[[step]]\nname = "angle"\nbefore = "layer"\n',
        "recipes/both.toml": '[[stage]]\nrecipe = "mine"\noutput = "{output}/swaths"\n'
                             'parameters = { only = true }\n[[stage]]\nrecipe = "second"\n',
        "recipes/second.toml": '[[step]]\nname = "grid"\nexpose = ["keep-thin"]\n',
        "data/layers/AMSU-A.toml": '[MID]\nchannel = 7\nreference = "nadir"\nviews = [[15, 16]]\n',
    }.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    mwcdr("both", swath, "--keep-thin", "--coldest", 90, "--plugin-path", folder, "-o",
          tmp_path / "o")
    assert files_in(tmp_path / "o") == ["NOAA-15_MID_201106.nc", "quality.csv"]
    steps = steps_of(tmp_path / "o" / "NOAA-15_MID_201106.nc")
    assert [step.split(":")[0] for step in steps] == ["netcdf", "screen", "angle", "layer", "grid"]
    assert steps[1].endswith("minimum=90")


def test_a_recipe_that_runs_itself_is_refused(tmp_path):
    recipe = tmp_path / "loop.toml"
    recipe.write_text(f'[[stage]]\nrecipe = "{recipe}"\n')
    assert "without end" in mwcdr(recipe, status=2).stderr
