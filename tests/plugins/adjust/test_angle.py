"""The angle adjustment, on simulated and real orbits."""
import shutil

import numpy as np
import pytest
import xarray as xr
from harness import mwcdr, sample
from simulated import GRID_STEPS, area_mean, rms, simulate
from table_terms import default_table, limb, terms_by_footprint
from swath_runs import ORBITS, run_swath

MSU_NOMINAL = np.array([56.19, 43.91, 32.51, 21.51, 10.71, 0, 10.71, 21.51, 32.51, 43.91, 56.19])


@pytest.fixture(scope="module", name="msu")
def msu_swath(tmp_path_factory):
    """A simulated day in the very middle of July, so that its table is July's alone."""
    path = tmp_path_factory.mktemp("msu") / "day.nc"
    simulate(path, footprints=4000)
    return path


def profile_by_view(folder, *steps):
    """Channel 5 on both real orbits, left and right averaged, less the centre."""
    swaths = [run_swath(folder, sample(name), *steps) for name in ORBITS]
    means = np.nanmean(np.concatenate(
        [swath.brightness_temperature.sel(channel=5).values for swath in swaths]), axis=0)
    return (means + means[::-1]) / 2 - means[14:16].mean()


def test_real_scans_become_flat(tmp_path):
    assert profile_by_view(tmp_path)[3] == pytest.approx(-6, abs=0.7)
    assert np.ptp(profile_by_view(tmp_path, "angle:to=nadir")[3:27]) < 1


def test_nominal_and_its_nadir_adjustment_make_nadir(tmp_path):
    raw, nominal, nadir = (run_swath(tmp_path, sample(ORBITS[0]), *steps)
                           for steps in ([], ["angle"], ["angle:to=nadir"]))
    layers = {"channel": [5, 7, 9]}
    both = nominal.brightness_temperature + nominal.nadir_adjustment
    xr.testing.assert_allclose(both.sel(layers), nadir.brightness_temperature.sel(layers),
                               rtol=0, atol=1e-4)
    xr.testing.assert_equal(nadir.brightness_temperature.drop_sel(layers),
                            raw.brightness_temperature.drop_sel(layers))
    assert (nominal.angle_reference, nadir.angle_reference) == ("nominal", "nadir")
    assert "approximate" in nadir.note_angle


def test_angles_from_the_height_agree_with_noaas_zenith_angles(tmp_path):
    raw = run_swath(tmp_path, sample(ORBITS[0]))
    raw.assign(height=raw.height * np.nan).to_netcdf(tmp_path / "no_height.nc")
    by_height = run_swath(tmp_path, sample(ORBITS[0]), "angle")
    by_zenith = run_swath(tmp_path, tmp_path / "no_height.nc", "angle")
    assert "zenith" in by_zenith.note_angle_geometry and "zenith" in by_zenith.stderr

    def both_edges(swath):
        return swath.brightness_temperature.sel(channel=5)[:, [0, -1]].mean("fov", skipna=False)
    assert rms(both_edges(by_height) - both_edges(raw)) > 0.08
    assert rms(both_edges(by_height) - both_edges(by_zenith)) < 0.04


@pytest.mark.parametrize("roll", [0, 1.5])
def test_each_footprint_follows_the_documented_formula(tmp_path, msu, roll):
    (tmp_path / "roll.csv").write_text(
        f"platform,month,roll_deg\nnoaa14,2001-01,3\nnoaa14,2003-05,{roll}\nnoaa14,2003-12,3\n")
    raw = xr.load_dataset(msu, decode_times=False)
    adjusted = run_swath(tmp_path, msu, f"angle:scan-corrections={tmp_path}")
    radius = 6378.137 / np.sqrt(1 - 0.00669438 * np.sin(np.radians(raw.latitude.values[:, 5])) ** 2)
    actual = np.degrees(np.arcsin(np.outer(1 + raw.height.values / radius,
                                           np.sin(np.radians(9.47 * np.arange(-5, 6) + roll)))))
    for channel in 2, 3, 4:
        terms = terms_by_footprint(default_table("angle", "MSU"), channel, 7, raw)
        change = (adjusted.brightness_temperature - raw.brightness_temperature).sel(channel=channel)
        assert abs(change.values - limb(terms, MSU_NOMINAL) + limb(terms, actual)).max() < 2e-4


def test_the_table_is_interpolated_between_months(tmp_path, msu):
    raw = xr.load_dataset(msu, decode_times=False)
    raw.scan_time.values += 15 * 86400  # 31 July, 15 of the 31 days from mid-July to mid-August
    raw.to_netcdf(tmp_path / "later.nc")
    july, august = (limb(terms_by_footprint(default_table("angle", "MSU"), 2, month, raw),
                         MSU_NOMINAL) for month in (7, 8))
    adjustment = run_swath(tmp_path, tmp_path / "later.nc", "angle").nadir_adjustment.sel(channel=2)
    assert abs(adjustment.values + july + (august - july) * 15 / 31).max() < 2e-4


@pytest.mark.parametrize("satellite", ["NOAA-14", "NOAA-15"])
def test_a_planted_decay_of_20_km_is_removed_from_tlt(tmp_path, satellite):
    def tlt(decay, *steps):
        folder = simulate(tmp_path / f"{decay}{len(steps)}", *steps, "layer:layer=TLT",
                          GRID_STEPS[1], satellites=satellite, days=31, footprints=12000, noise=0,
                          perfect="true", decay=decay, **{"from": "2003-06"})
        return xr.load_dataset(folder / f"{satellite}_TLT_200307.nc").brightness_temperature
    unadjusted = area_mean(tlt(240) - tlt(0))
    assert unadjusted < -0.15  # K; about 0.01 K for each km
    assert abs(area_mean(tlt(240, "angle") - tlt(0, "angle"))) < abs(unadjusted) / 10


@pytest.mark.parametrize("step", ["angle", "diurnal"])
def test_what_cannot_be_adjusted_becomes_missing(tmp_path, msu, step):
    raw = xr.load_dataset(msu, decode_times=False)
    raw.scan_time[3] = raw.latitude[5, 5] = raw.longitude[7, 0] = np.nan
    raw.to_netcdf(tmp_path / "holes.nc")
    missing = run_swath(tmp_path, tmp_path / "holes.nc", step).brightness_temperature.isnull()
    expected = np.zeros(raw.latitude.shape, bool)
    expected[3] = expected[5, 5] = expected[7, 0] = True
    assert (missing.sel(channel=[2, 3, 4]).values == expected).all()
    assert not missing.sel(channel=1).any()


def test_a_table_that_does_not_fit_is_never_replaced_by_the_default(tmp_path, msu):
    good = xr.load_dataset(default_table("angle", "MSU"))
    good.isel(month=slice(11)).to_netcdf(tmp_path / "short.nc")
    good.sel(channel=[2, 3]).to_netcdf(tmp_path / "two.nc")
    good.assign(coefficient=good.coefficient.where(good.month != 7)).to_netcdf(tmp_path / "gap.nc")
    shutil.copy(default_table("angle", "AMSU-A"), tmp_path / "other.nc")
    shutil.copy(default_table("diurnal", "MSU"), tmp_path / "kind.nc")
    (tmp_path / "empty").mkdir()
    for name, cause in {"short.nc": "wrong size: 3 x 11 x", "two.nc": "no channel 4",
                        "gap.nc": "month 7", "other.nc": "for AMSU-A, not for MSU",
                        "kind.nc": 'not "angle"', "empty": "angle/MSU.nc"}.items():
        said = mwcdr("grid", msu, "--keep-thin", "--angle-table", tmp_path / name,
                     "-o", tmp_path / "out", status=1).stderr
        assert name in said and cause in said
    assert not list(tmp_path.glob("out/*.nc"))
