"""Families, and the files of a record."""
import subprocess

import numpy as np
from numpy.testing import assert_allclose

from planted_grids import (COSINE, LAND, LONGITUDE, SINE, Satellite, error_of, merge, months_of,
                           product, season, span, truth)

WAVE = COSINE ** 3 * np.cos(np.radians(3 * LONGITUDE)) + SINE ** 2  # of degrees 3, 2 and 0


def families(pattern):
    satellites = [Satellite("NOAA-14", span("1999-07", "2001-12")),
                  Satellite("NOAA-15", span("2000-01", "2002-12"), "AMSU-A")]
    year = season(satellites[1].months)
    satellites[1].temperature += pattern * (1 + 0.3 * np.sin(year) - 0.2 * np.cos(2 * year))
    return satellites


def test_three_families_join_cell_by_cell(tmp_path):
    satellites = families(LAND) + [Satellite("SAT-X", span("2002-01", "2003-06"), "NEW")]
    satellites[2].temperature += WAVE * np.cos(season(satellites[2].months)) - 2
    satellites[0].temperature[10:13, 30:33] = np.nan
    record, _ = merge(tmp_path, satellites)
    assert np.abs(error_of(record)).max() < 2e-4
    assert list(record.satellites_used.sum("time")) == [30, 36, 18]
    assert np.nanmax(np.abs(record.pair_difference[-1])) < 1e-3
    join = product(tmp_path, "parameters").join_offset
    assert np.abs(join[1] + np.array([1, 0.3, 0, 0, -0.2])[:, None, None] * LAND).max() < 1e-4
    for satellite in satellites[1:]:
        alone = product(tmp_path, satellite.instrument + "-only")
        assert_allclose(alone.brightness_temperature, satellite.temperature, atol=1e-4)


def test_tls_keeps_only_the_large_scales_of_the_join(tmp_path):
    ripple = 0.5 * COSINE * np.cos(np.radians(10 * LONGITUDE))
    satellites = families(WAVE + ripple)
    satellites[0].temperature[:, :2] = np.nan
    merge(tmp_path, satellites, layer="TLS")
    assert np.abs(product(tmp_path, "parameters", "TLS").join_offset[1, 0] + WAVE).max() < 2e-3


def test_reruns_cut_one_family_short(tmp_path):
    satellites = [Satellite("NOAA-14", span("2000-01", "2004-12")),
                  Satellite("NOAA-15", span("2000-01", "2004-12"), "AMSU-A")]
    for rerun, months in [("no-early-amsu", [60, 12]), ("no-late-msu", [12, 60])]:
        record, _ = merge(tmp_path, satellites, "--rerun", rerun)
        assert list(record.satellites_used.sum("time")) == months
        assert set(record.left_out_reason.values) == {"rerun " + rerun}


def test_anomalies_and_what_cdo_makes_of_the_files(tmp_path):
    record, messages = merge(tmp_path, families(LAND), "--base", "2000-2001")
    assert "period at hand" not in messages
    months = months_of(record)
    normal = (truth(2000 * 12 + months % 12) + truth(2001 * 12 + months % 12)) / 2
    anomalies = product(tmp_path, "anom").brightness_temperature
    assert np.abs(anomalies - (truth(months) - normal)).max() < 2e-4
    files = sorted((tmp_path / "out").glob("*.nc"))
    assert [path.name for path in files] == [
        "uat4_tb_v04r00_AMSU-A-only_chTMT_200001_200212.nc",
        "uat4_tb_v04r00_MSU-only_chTMT_199907_200112.nc",
        "uat4_tb_v04r00_anom_chTMT_199907_200212.nc", "uat4_tb_v04r00_avrg_chTMT_199907_200212.nc",
        "uat4_tb_v04r00_parameters_chTMT_199907_200212.nc"]
    for path in reversed(files):
        done = subprocess.run(["cdo", "-s", "outputf,%.4f", "-fldmean", path], capture_output=True,
                              text=True, check=True)
        assert done.stderr == ""
        if "avrg" in path.name:
            expected = (truth(months).mean(axis=2) * COSINE[:, 0]).sum(axis=1) / COSINE.sum()
            assert_allclose(np.array(done.stdout.split(), float), expected, atol=2e-3)
