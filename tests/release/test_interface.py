"""The flags, steps and compiled plugins of each release still work."""
import json
import re
from collections import defaultdict

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from harness import mwcdr, sample

# Elsewhere --shard was listed, but refused by a step that needs all the data at once.
SHARDED = {"run", "grid", "hydrology", "simulate"}


def lines_of(path):
    lines = [line.split() for line in path.read_text().splitlines()]
    assert lines
    return lines


def test_each_command_still_has_each_flag(release):
    flags = defaultdict(set)
    for command, flag in lines_of(release / "flags.txt"):
        if flag != "--shard" or command in SHARDED:
            flags[command].add(flag)
    lost = {}
    for command, released in flags.items():
        listed = re.findall(r"^  (?:-\w \[ )?(--[\w-]+)", mwcdr(command, "--help").stdout, re.M)
        if released - set(listed):
            lost[command] = released - set(listed)
    assert lost == {}


def test_each_step_still_has_each_option(release):
    for step, *options in lines_of(release / "steps.txt"):
        described = json.loads(mwcdr("plugins", step, "--json").stdout)
        assert set(options) <= {option["name"] for option in described["options"]}, step


def test_the_compiled_plugins_pass_the_check(release):
    plugins = sorted(release.rglob("*.so"))
    assert plugins
    for plugin in plugins:
        assert "FAIL" not in mwcdr("check", plugin).stdout, plugin


@pytest.mark.parametrize("step", ["gain", "gain-cpp"])
def test_the_compiled_templates_run(release, tmp_path, step):
    mwcdr("run", release / "swath.nc", "-s", f"{step}:gain=0.5", "-o", tmp_path / "half.nc",
          "--plugin-path", release / "plugins")
    whole, half = (xr.load_dataset(path).brightness_temperature
                   for path in (release / "swath.nc", tmp_path / "half.nc"))
    assert whole.count() > 1000
    np.testing.assert_array_equal(half, whole / 2)


def test_the_compiled_atms_plugin_reads_real_bufr(release, tmp_path):
    name = "bufr/atms_201.bufr"
    row = pd.read_csv(sample("swath/data/INVENTORY.tsv"), sep="\t", index_col="file").loc[name]
    mwcdr("run", sample(f"swath/data/{name}"), "--plugin-path", release / "atms",
          "-o", tmp_path / "atms.nc")
    swath = xr.load_dataset(tmp_path / "atms.nc")
    assert (swath.platform, swath.latitude.count()) == (row.satellite, row.footprints)
    means = swath.brightness_temperature.astype(float).mean(["scan", "fov"]).values
    assert means == pytest.approx(np.array(row.mean_tb_by_channel.split(), float), abs=0.0051)
