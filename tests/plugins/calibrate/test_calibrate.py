"""Recalibration from counts, and the antenna correction."""
import gzip

import numpy as np
import pandas as pd
import pytest
import sensor_files as made
from harness import mwcdr, sample
from swath_runs import ORBITS, refusal, run_swath


def near_count_jumps(orbit):
    """By channel and scan: whether the seven scans of its average hold a flagged jump in counts."""
    raw = sample(orbit).read_bytes()
    raw = gzip.decompress(raw) if orbit.endswith(".gz") else raw
    jumps = np.frombuffer(raw, ">u2").reshape(-1, 1280)[1:, 16:31].T & 0x100
    return np.array([np.convolve(row, np.ones(7), "same") > 0 for row in jumps])


@pytest.mark.parametrize("orbit", ORBITS)
def test_recalibration_reproduces_noaa(tmp_path, orbit):
    noaa = run_swath(tmp_path, sample(orbit)).brightness_temperature
    ours = run_swath(tmp_path, sample(orbit), "recalibrate")
    assert "scene_count" not in ours
    assert (ours.brightness_temperature.isnull() == noaa.isnull()).all()
    difference = abs(ours.brightness_temperature - noaa).max("fov").fillna(0).values
    # NOAA treats a spike in the space counts by a rule that is not reproduced.
    spiked = near_count_jumps(orbit)
    assert spiked.sum() <= 16 and difference.max() < 0.11
    assert 0 < difference[~spiked].max() < 0.01


def test_a_table_replaces_the_nonlinearity_of_one_channel(tmp_path):
    def with_u(u):
        (tmp_path / "u.csv").write_text(f"platform,channel,u\nNOAA-15,5,{u}\n")
        return run_swath(tmp_path, sample(ORBITS[1]), f"recalibrate:nonlinearity={tmp_path}/u.csv")
    linear = with_u(0)
    change = with_u(3).brightness_temperature - linear.brightness_temperature
    assert abs(change.drop_sel(channel=5)).max() == 0
    # In the Rayleigh-Jeans limit the term is u dR/dT (T - Tw)(T - Tc).
    scene = linear.brightness_temperature.sel(channel=5)
    slope = made.radiance(251, 1.78777) - made.radiance(250, 1.78777)
    wanted = 3 * slope * (scene - linear.target_temperature.sel(channel=5)) * (scene - 3.5)
    assert abs(wanted).max() > 1 and abs(change.sel(channel=5) - wanted).max() < 0.02


def test_msu_takes_either_form_of_nonlinearity(tmp_path):
    table = tmp_path / "nonlinearity.csv"
    table.write_text("platform,channel,u,d1,d2\nNOAA-12,2,,0.9,9e-6\nNOAA-12,3,0,,\n")
    swath = run_swath(tmp_path, made.msu_file(5, 1993), f"recalibrate:nonlinearity={table}")
    wanted = made.msu_kelvin()
    wanted[1], wanted[2] = made.msu_kelvin(1e-5)[1], made.msu_kelvin(0)[2]
    assert abs(wanted - made.msu_kelvin())[1:3].min() > 0.2
    np.testing.assert_allclose(swath.brightness_temperature[:, 4], wanted, atol=0.02)
    assert "channels 2, 3" in swath.note_nonlinearity
    assert "keeps its files' calibration" in run_swath(tmp_path, made.msu_file(),
                                                       "recalibrate").stderr


def test_antenna_correction_agrees_with_ncep(tmp_path):
    before = run_swath(tmp_path, sample(ORBITS[0])).brightness_temperature
    after = run_swath(tmp_path, sample(ORBITS[0]), "antenna").brightness_temperature
    assert after.kind == "brightness"
    assert after.sel(channel=5)[99, 14] == pytest.approx(260.574, abs=0.01)
    rows = pd.read_csv(sample("l1b/data/amsua_antenna_efficiencies.csv"))
    table = rows[rows.satellite == "NOAA-15"].set_index(["channel", "fov"]).to_xarray()
    table = table.drop_vars("fov")
    body = table.eta * table.f_platform_pct
    ncep = (before * (table.f_earth_pct + body + table.f_space_pct) - body * 290
            - table.f_space_pct * 2.73) / table.f_earth_pct
    assert abs(after - ncep).sel(channel=[5, 7, 9]).max() < 0.03


def test_no_correction_is_applied_twice(tmp_path):
    bufr = sample("swath/data/bufr/aaen_55.bufr")
    again = run_swath(tmp_path, bufr, "antenna")
    assert again.equals(run_swath(tmp_path, bufr)) and "not corrected again" in again.stderr
    run_swath(tmp_path, sample(ORBITS[1]), "antenna")
    assert "already" in refusal(tmp_path, (tmp_path / "swath.nc").read_bytes(), "antenna")
    assert "comes first" in refusal(tmp_path, sample(ORBITS[1]).read_bytes(), "antenna",
                                    "recalibrate")


def test_without_a_table_the_kind_stays(tmp_path):
    swath = run_swath(tmp_path, made.msu_file(), "antenna")
    assert swath.brightness_temperature.kind == "antenna" and "no antenna table" in swath.stderr


def test_grid_mixes_the_kinds_only_once_they_are_made_one(tmp_path):
    run_swath(tmp_path, sample(ORBITS[1]), "antenna").pipe(
        lambda swath: swath.assign(scan_time=swath.scan_time.copy(data=swath.scan_time + 86400))
    ).assign_attrs(mwcdr_steps="").to_netcdf(tmp_path / "next_day.nc")
    command = "grid", sample(ORBITS[1]), tmp_path / "next_day.nc", "--keep-thin", "--layer", "TMT"
    assert "antenna" in mwcdr(*command, "-o", tmp_path / "mixed", status=3).stderr
    mwcdr(*command, "--antenna", "-o", tmp_path / "one")
