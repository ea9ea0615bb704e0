"""The diurnal adjustment and its tables."""
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from harness import ROOT, mwcdr, sample
from simulated import GRID_STEPS, rms, simulate
from table_terms import daily_cycle, default_table, terms_by_cell, terms_by_footprint

MSU_NOMINAL = np.array([56.19, 43.91, 32.51, 21.51, 10.71, 0, 10.71, 21.51, 32.51, 43.91, 56.19])
TABLE = default_table("diurnal", "MSU")


@pytest.mark.parametrize("step, hour", [("diurnal", 0), ("diurnal:method=v3.2", 12),
                                        ("diurnal:to=noon", 12)])
def test_each_footprint_is_adjusted_from_its_own_local_time(tmp_path, step, hour):
    raw = simulate(tmp_path / "raw.nc", footprints=4000)
    mwcdr("run", tmp_path / "raw.nc", "-s", step, "-o", tmp_path / "out.nc")
    adjusted = xr.load_dataset(tmp_path / "out.nc", decode_times=False)
    local = raw.scan_time.values[:, None] / 3600 + raw.longitude.values.astype(float) / 15
    for channel in 2, 3, 4:
        terms = terms_by_footprint(TABLE, channel, 7, raw)
        expected = daily_cycle(terms, hour, MSU_NOMINAL) - daily_cycle(terms, local, MSU_NOMINAL)
        change = (adjusted.brightness_temperature - raw.brightness_temperature).sel(channel=channel)
        assert abs(change.values - expected).max() < 3e-4
        assert abs(adjusted.diurnal_adjustment.sel(channel=channel).values - expected).max() < 3e-4
    assert adjusted.reference_hour == hour and "approximate" in adjusted.note_diurnal


def test_the_default_cycle_follows_the_sun_and_the_surface():
    terms, hours = terms_by_cell(TABLE, 2, 7), np.arange(0, 24, 0.25)
    sahara, pacific, polar_night = (daily_cycle(terms[cell], hours, 0)
                                    for cell in ((45, 4), (45, 80), (2, 40)))
    assert 13 <= hours[sahara.argmax()] <= 15 and 1.5 < np.ptp(sahara) < 4
    assert 0.1 < np.ptp(pacific) < 0.6 and np.ptp(polar_night) < 0.05
    assert np.ptp(daily_cycle(terms[45, 4], hours, 56)) < np.ptp(sahara) / 2


def test_the_24_hour_wave_over_land_peaks_when_it_does_in_oklahoma():
    observed = pd.read_csv(sample("evidence/data/diurnal/arm_sgp_month_hour.csv"))
    skin = np.angle((observed.skin_K * np.exp(1j * observed.local_solar_hour * np.pi / 12)).sum())
    cosine, sine = np.mean([terms_by_cell(default_table("diurnal", "AMSU-A"), 5, month)[50, 105, :2]
                            for month in range(1, 13)], axis=0)
    # Channel 5 also sees the air, and so peaks at 14.8 h there, 1.1 h after the skin.
    hours_later = (np.arctan2(sine, cosine) - skin) % (2 * np.pi) * 12 / np.pi
    assert hours_later == pytest.approx(1.1, abs=0.4)


def test_along_each_latitude_it_is_larger_where_a_weather_model_has_it_larger():
    model = xr.load_dataset(sample("evidence/data/diurnal/ufs_t2m_3hourly_19940101.nc"))
    theirs = abs(np.fft.fft(model.t2m.values, axis=0)[1])
    ours = np.hypot(*terms_by_cell(TABLE, 2, 1)[..., :2].T).T
    surface = xr.load_dataset(ROOT / "products/surface/cells.nc")
    # High ground shows more in the channel, whatever its cycle.
    low_land = ((surface.land_fraction > 0.9) & (surface.terrain_height < 700)
                & (abs(surface.latitude) < 35))
    assert low_land.sum() > 400
    departures = [(field - field.mean("longitude")).values[low_land.values]
                  for field in (low_land.copy(data=each).where(low_land)
                                for each in (ours, theirs))]
    assert np.corrcoef(*departures)[0, 1] > 0.4


@pytest.mark.parametrize("season, month", [("DJF", 1), ("JJA", 7)])
def test_the_stratospheric_cycle_is_like_that_of_a_model_that_it_was_not_made_from(season, month):
    cycles = xr.load_dataset(sample(f"records/data/diurnal/{season}_TLSDiurnalCycles.nc"))
    terms = terms_by_cell(TABLE, 4, month).mean(1)[((cycles.lat.values + 90) // 2.5).astype(int)]
    ours = daily_cycle(terms, cycles.time.values[:, None], 0)
    assert np.corrcoef(ours.ravel(), cycles.WACCM6.values.ravel())[0, 1] > 0.6


def test_the_step_and_then_its_refinement_bring_the_branches_together(tmp_path):
    land = xr.load_dataset(ROOT / "products/surface/cells.nc").land_fraction.values > 0.9

    def branch_difference(name, *steps):
        simulate(tmp_path / name, "angle", *steps, "layer:layer=TMT", GRID_STEPS[1],
                 satellites="NOAA-16", days=31, footprints=40000)
        grid = xr.load_dataset(tmp_path / name / "NOAA-16_TMT_200307.nc")
        up, down = grid.brightness_temperature.values[0]
        return rms((up - down)[18:54][land[18:54]])
    unadjusted, by_default = branch_difference("none"), branch_difference("default", "diurnal")
    mwcdr("tables", tmp_path / "default", "--refine-diurnal", "-o", tmp_path / "tables")
    refined = branch_difference("refined", f"diurnal:table={tmp_path / 'tables'}")
    assert by_default < unadjusted / 2 and refined < 0.7 * by_default

    for name, cause, status in ("none", "without the diurnal step", 1), ("refined", "another", 2):
        assert cause in mwcdr("tables", tmp_path / name, "--refine-diurnal", "-o", tmp_path / "no",
                              status=status).stderr
