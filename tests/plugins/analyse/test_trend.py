"""Trends of published series, of UAH's maps, and of planted records, with CDO as a check."""
import csv
import io
import subprocess

import numpy as np
import pytest
import xarray as xr

from harness import mwcdr, sample
from planted_grids import COSINE, LAND, LATITUDE, LONGITUDE, span
from planted_records import MONTHS, RATES, anomalies, results, temperatures, write_maps


@pytest.fixture(scope="module", name="record")
def planted_record(tmp_path_factory):
    return write_maps(tmp_path_factory.mktemp("trend") / "record.nc", temperatures(), layer="TMT")


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_published_trends():
    cases = rows_of(sample("records/data/expected/trends.csv").read_text())
    assert len(cases) == 21
    for case in cases:
        base = ["--base", "fitted"] if case["calendar_month_means_removed"] == "yes" else []
        found = results("trend", sample("records/data/series") / case["file"], *base,
                        "--column", case["column"], "--from", case["first"], "--to", case["last"])
        assert found["n"] == int(case["n"]), case
        for ours, theirs in [("trend", "trend_K_per_decade"), ("stderr_ols", "ols_stderr"),
                             ("stderr_ar1", "stderr_ar1"), ("lag1", "lag1_of_residuals")]:
            assert found[ours] == pytest.approx(float(case[theirs]), abs=1e-4), (case, ours)


def test_uah_grid_means():
    ours = rows_of(
        mwcdr("trend", sample("records/data/grids/tltmonamg.2015_5.6"), "--csv", "--show", "series",
              "--region", "global,70S-82.5N,tropics").stdout)
    theirs = rows_of(sample("records/data/expected/uah_grid_2015_means.csv").read_text())
    assert [row.pop("date") for row in ours] == [row.pop("month") for row in theirs]
    np.testing.assert_allclose(*(np.array([list(row.values()) for row in rows], float)
                                 for rows in (ours, theirs)), atol=1e-5)


def test_uah_years_join_and_fills_touch(tmp_path):
    hundredths = np.arange(72 * 144) % 144
    hundredths[:5] = -9999
    block = "".join("".join(f"{v:5}" for v in row) + "\n" for row in hundredths.reshape(-1, 16))
    for year in (2001, 2002):
        (tmp_path / f"tmtmonamg.{year}_6.0").write_text(
            "".join(f"{0:12}{year:12}{month:12}{'MT':>12}\n{block}" for month in range(1, 13)))
    found = results("trend", *tmp_path.iterdir(), "-o", tmp_path / "out")
    assert (found["n"], found["layer"], len(found["trends"])) == (24, "TMT", 1)
    maps = xr.load_dataset(next(tmp_path.glob("out/*_anomalies.nc"))).brightness_temperature
    assert maps.isnull().sum() == 24 * 5
    assert maps.sel(latitude=1.25, longitude=[181.25, 1.25])[0].values == pytest.approx([0, 0.72])


def test_means_and_maps_agree_with_cdo(record, tmp_path):
    mwcdr("trend", record, "--base", "1991-1995", "-o", tmp_path)
    for command in (f"ymonsub {record} -ymonmean -selyear,1991/1995 {record} a.nc",
                    "fldmean a.nc mean.nc", "trend a.nc level.nc slope.nc"):
        subprocess.run(["cdo", "-s", "-b", "F64", *command.split()], cwd=tmp_path, check=True)
    mean, slope = (xr.load_dataset(tmp_path / name).brightness_temperature.squeeze()
                   for name in ("mean.nc", "slope.nc"))
    ours = [float(row["global"]) for row in rows_of((tmp_path / "series.csv").read_text())]
    np.testing.assert_allclose(ours, mean, atol=5e-5)
    np.testing.assert_allclose(xr.load_dataset(tmp_path / "record_trend.nc").trend, 120 * slope,
                               atol=1e-5)


def test_regions_surfaces_and_latitudes(tmp_path):
    path = write_maps(tmp_path / "a.nc", anomalies())
    rows = results("trend", path, "--region", "arctic,30S-10N", "--surface", "land,ocean")["trends"]
    assert len(rows) == 4
    for row in rows:
        south, north = (60, 90) if row["region"] == "arctic" else (-30, 10)
        weights = (COSINE * ((LATITUDE > south) & (LATITUDE < north))[:, None]
                   * ((LAND >= 0.5) == (row["surface"] == "land")))
        assert row["trend"] == pytest.approx(np.average(RATES, weights=weights), abs=2e-6)
    rows = results("trend", path, "--show", "latitudes")["latitudes"]
    np.testing.assert_allclose([row["trend"] for row in rows], RATES.mean(axis=1), atol=2e-6)


def test_other_groups_layouts_give_the_same(tmp_path):
    values = temperatures()
    values[:, :3] = np.nan
    padded = np.concatenate([np.full((12, 72, 144), np.nan), values])
    files = [
        write_maps(tmp_path / "ours.nc", values, layer="TTS"),
        write_maps(tmp_path / "RSS_Tb_Maps_ch_TTS_V4_0.nc", padded, span("1989-01", "1999-12"),
                   time="months"),
        write_maps(tmp_path / "star.nc", np.roll(values, 72, axis=2)[:, ::-1],
                   variable="tcdr_MSU_AMSUA_ATMS_TUT", latitude=LATITUDE[::-1],
                   longitude=LONGITUDE - 180)]
    rows = results("trend", *files, "--surface", "land")["trends"]
    assert [row["input"] for row in rows] == [path.name for path in files]
    assert len({(row["trend"], row["stderr_ar1"], row["n"], row["layer"]) for row in rows}) == 1


def test_ttt(tmp_path):
    files = [write_maps(tmp_path / f"{layer}.nc", anomalies(rate + 0 * RATES), layer=layer)
             for layer, rate in [("TLS", -0.5), ("TLT", 1), ("TMT", 0.1)]]
    assert results("trend", *files, "--layer", "TTT")["trend"] == pytest.approx(0.16, abs=1e-6)
    assert "needs a TLS" in mwcdr("trend", files[2], "--layer", "TTT", status=2).stderr


@pytest.mark.parametrize("order", [1, -1])
def test_ttt_of_records_in_kelvin(order, tmp_path):
    files = [write_maps(tmp_path / f"{layer}.nc", mean + anomalies(rate + 0 * RATES), layer=layer)
             for layer, mean, rate in [("TLS", 210, -0.5), ("TMT", 250, 0.1)]]
    found = results("trend", *files[::order], "--layer", "TTT", "--base", "1990-1999")
    # The calendar months' means take up what the trend adds within a year.
    assert found["trend"] == pytest.approx(0.16 * (1 - (12**2 - 1) / (120**2 - 1)), abs=1e-4)
    write_maps(files[0], anomalies(), layer="TLS")
    assert "not laid out alike" in mwcdr("trend", *files[::order], "--layer", "TTT",
                                         status=1).stderr


def test_rss_layout_reads_back(record, tmp_path):
    text = mwcdr("trend", record, "--show", "series").stdout
    assert text.splitlines()[3] == "year  mon  TMT Anomaly (K)"
    (tmp_path / "s.txt").write_text(text)
    assert results("trend", tmp_path / "s.txt")["trend"] == pytest.approx(
        results("trend", record)["trend"], abs=2e-5)


def test_a_short_record_has_no_trend(tmp_path):
    path = write_maps(tmp_path / "a.nc", temperatures()[:14], MONTHS[:14])
    assert results("trend", path)["trend"] is None


def test_names_stay_text(tmp_path):
    path = tmp_path / '=cmd|"x".csv'
    path.write_text("year,@sum\n2000,1\n2001,2\n2002,4\n")
    row, = rows_of(mwcdr("trend", path, "--csv").stdout)
    assert (row["input"], row["column"]) == ("'" + path.name, "'@sum")
    assert results("trend", path)["input"] == path.name


@pytest.mark.parametrize("option", ["--from=79", "--base=1990", "--region=mars", "--surface=ice",
                                    "--region=20-60S"])
def test_bad_options(record, option):
    assert option.split("=")[1] in mwcdr("trend", record, option, status=2).stderr
