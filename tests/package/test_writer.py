"""examples/writer, built against the install alone."""
import json

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from harness import files_in
from planted_grids import Satellite, span
from planted_records import write_maps


@pytest.fixture(scope="module")
def writer(install, tmp_path_factory):
    return install.build("writer", tmp_path_factory.mktemp("writer"))


@pytest.fixture(scope="module")
def mwcdr(install, writer):
    return lambda *words: install.run("mwcdr", *words, env={"MWCDR_PLUGIN_PATH": str(writer)})


@pytest.fixture(scope="module")
def merge(mwcdr, tmp_path_factory):
    """Runs the same merge to any output."""
    grids = tmp_path_factory.mktemp("grids")
    for platform, first in (("NOAA-10", "1989-01"), ("NOAA-11", "1989-07")):
        Satellite(platform, span(first, "1990-03")).write(grids)
    return lambda *output: mwcdr("merge", grids, "--layer", "TMT", "--keep-thin", "--draws", 0,
                                 *output)


def test_it_passes_the_check(install, writer, tmp_path):
    record = write_maps(tmp_path / "record.nc", np.full((2, 72, 144), 250),
                        span("1990-01", "1990-02"))
    assert "FAIL" not in install.run("mwcdr", "check", writer / "csv.so", record).stdout


def test_a_record_is_written_whole_by_each_route(mwcdr, merge, tmp_path):
    merge("-o", tmp_path / "record.nc")
    mwcdr("run", tmp_path / "record.nc", "-o", tmp_path / "converted.csv")
    table = pd.read_csv(tmp_path / "converted.csv")
    record = xr.load_dataset(tmp_path / "record.nc").brightness_temperature
    cells = record.to_dataframe().reset_index()
    assert record.count() > 0 and set(table.layer) == {"TMT"}
    assert list(table.month) == list(cells.time.dt.strftime("%Y-%m"))
    for column in ("latitude", "longitude", "brightness_temperature"):
        np.testing.assert_array_equal(table[column].astype("f4"), cells[column])

    merge("--output-format", "csv", "-o", tmp_path / "out")
    [name] = files_in(tmp_path / "out", "uat4*.csv")
    merge("-o", tmp_path / "merged.csv")
    for path in (tmp_path / "out" / name, tmp_path / "merged.csv"):
        assert path.read_bytes() == (tmp_path / "converted.csv").read_bytes()


def test_a_name_stays_text(mwcdr, merge, tmp_path):
    merge("-o", tmp_path / "record.nc")
    with netCDF4.Dataset(tmp_path / "record.nc", "a") as file:
        file.layer = '=SUM(1,"2")'
    mwcdr("run", tmp_path / "record.nc", "-o", tmp_path / "record.csv")
    assert set(pd.read_csv(tmp_path / "record.csv").layer) == {"'=SUM(1,\"2\")"}


def test_trend_keeps_its_own_table(mwcdr, merge, tmp_path):
    merge("-o", tmp_path / "record.nc")
    mwcdr("trend", tmp_path / "record.nc", "-o", tmp_path / "trend.csv")
    assert "stderr_ar1" in pd.read_csv(tmp_path / "trend.csv")
    assert json.loads(mwcdr("plugins", "write-csv", "--json").stdout)["endings"] == [".csv"]
