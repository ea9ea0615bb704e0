"""One rule refuses a step that comes too late, whoever wrote it and whenever."""
import shutil
from pathlib import Path

import netCDF4
import pytest
import xarray as xr
from harness import compile_plugin, mwcdr, sample, stored_values
from planted_swaths import scan_times, write_swath

FROZEN = Path(__file__).parent / "frozen-1.0"


@pytest.fixture
def swath(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MWCDR_PLUGIN_PATH", str(tmp_path / "plugins"))
    (tmp_path / "plugins").mkdir()
    return write_swath(tmp_path / "swath.nc", scan_times(0, 40))


def offset_step(declaration=".flags = MWCDR_STEP_ONCE", variable="brightness_temperature", **build):
    """Build the frozen plugin with another declaration, or to change another variable."""
    source = (FROZEN / "offset.c").read_text().replace(".flags = MWCDR_STEP_ONCE", declaration)
    Path("offset.c").write_text(source.replace('"brightness_temperature"', f'"{variable}"'))
    compile_plugin("offset.c", Path("plugins/offset.so"), **{"include": FROZEN, **build})


def run(source, *steps, output="out.nc", status=0):
    flags = [word for step in steps for word in ("-s", step)]
    return mwcdr("run", source, *flags, "-o", output, status=status).stderr


@pytest.mark.parametrize("step", ["diurnal", "angle", "antenna", "recalibrate", "offset", "screen",
                                  "exclude:periods=periods.csv"])
def test_nothing_is_adjusted_after_the_layers_are_made(step, swath):
    offset_step()
    Path("periods.csv").write_text("platform,start,end\nNOAA-15,2001-01-01,2001-01-02\n")
    refusal = f"step {step.split(':')[0]} must come before step layer, or its changes would be lost"
    assert refusal in run("absent", "layer", step, "grid", status=2)
    run(swath, "layer", output="layers.nc")
    assert refusal in run("layers.nc", step, "grid:keep-thin", output="grids", status=1)
    with netCDF4.Dataset("layers.nc", "r+") as file:
        file.delncattr("mwcdr_steps")
    assert refusal in run("layers.nc", step, status=1)
    assert not Path("out.nc").exists() and not list(Path().glob("grids/*.nc"))


@pytest.mark.parametrize("step", ["gain", "gain-cpp"])
def test_the_released_templates_get_the_rule(step, swath):
    shutil.copytree(sample("released/2f0dd99/plugins"), "plugins", dirs_exist_ok=True)
    said = run(swath, "layer", f"{step}:gain=1.1", "grid", status=2)
    assert f"step {step} must come before step layer" in said


def test_a_step_that_declares_nothing_is_caught_in_the_act(swath):
    offset_step(".flags = 0")
    assert "step offset must come before step layer" in run(swath, "layer", "offset", status=2)
    assert not Path("out.nc").exists()
    run(swath, "layer", "offset:kelvin=0", "extras", "grid:keep-thin", output="grids")


@pytest.mark.parametrize("declaration", [
    ".flags = 0", '.flags = MWCDR_STEP_ONCE, .required = "TMT"'])
def test_a_step_may_adjust_the_layers_themselves(declaration, swath):
    offset_step(declaration, "TMT")
    run(swath, "layer", output="before.nc")
    run(swath, "layer", "offset:kelvin=2")
    change = xr.load_dataset("out.nc").TMT - xr.load_dataset("before.nc").TMT
    assert (change.min(), change.max()) == pytest.approx((2, 2), abs=1e-4)


def test_layers_that_are_made_again_lose_nothing(swath):
    run(swath, "layer", output="layers.nc")
    run("layers.nc", "diurnal", "layer:layer=TMT", "grid:keep-thin", output="resumed.nc")
    run(swath, "diurnal", "layer:layer=TMT", "grid:keep-thin")
    assert stored_values("resumed.nc") == stored_values("out.nc")


@pytest.mark.parametrize("earlier", ["angle", "diurnal"])
def test_a_step_for_measured_values_comes_before_those_that_normalise(earlier, swath):
    offset_step(".flags = MWCDR_STEP_AS_MEASURED", include=FROZEN.parents[2] / "sdk" / "include")
    refusal = f"step offset must come before step {earlier}"
    assert refusal in run("absent", earlier, "offset", status=2)
    run(swath, "offset", earlier, output="adjusted.nc")
    assert refusal in run("adjusted.nc", "offset", status=1)


@pytest.mark.parametrize("earlier, step", [
    ("angle", "antenna"), ("diurnal", "recalibrate"), ("angle", "locate"),
    ("layer", "locate"), ("retrieve-a", "antenna"), ("retrieve-b", "screen")])
def test_the_built_in_steps_declare_their_order(earlier, step, swath):
    said = run(swath, earlier, step, status=2)
    assert f"step {step.split(':')[0]} must come before step {earlier}" in said
