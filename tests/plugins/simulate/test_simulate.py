"""The simulator's orbits, level 1b files, injected errors and truth."""
import csv

import numpy as np
import pytest
import xarray as xr
from harness import mwcdr, sample
from simulated import GRID_STEPS, area_mean, rms, simulate
from swath_runs import ORBITS, run_swath

JULY = ["--from", "2005-07", "--to", "2005-07", "--days", 1, "--footprints", 3000]


@pytest.mark.parametrize("satellite, instrument, kelvin, degrees", [
    ("NOAA-14", "MSU", 0.05, 0.004), ("NOAA-15", "AMSU-A", 0.004, 1e-4),
    ("NOAA-15", "AMSU-B", 0.004, 1e-4), ("NOAA-18", "MHS", 0.004, 1e-4)])
def test_level_1b_files_decode_to_the_same_swath(tmp_path, satellite, instrument, kelvin, degrees):
    """The tolerances are half a count."""
    options = [*JULY, "--satellites", satellite, "--instrument", instrument, "--make", "orbits"]
    mwcdr("simulate", *options, "-o", tmp_path / "l1b")
    mwcdr("simulate", *options, "--format", "netcdf", "-o", tmp_path / "netcdf")
    decoded = run_swath(tmp_path, min(tmp_path.glob("l1b/orbits/NSS.*.SM")))
    direct = xr.load_dataset(min(tmp_path.glob("netcdf/orbits/*.nc")), decode_times=False)
    assert (decoded.platform, decoded.instrument) == (satellite, instrument)
    assert "simulated" in direct.note_simulated
    for name, tolerance in {"brightness_temperature": kelvin, "target_temperature": kelvin,
                            "latitude": degrees, "longitude": degrees, "scan_time": 0.001,
                            "height": 0.5, "zenith_angle": 0.1}.items():
        assert abs(decoded[name].values - direct[name].values).max() <= tolerance, name


def test_a_simulated_orbit_looks_like_the_real_one(tmp_path):
    def northbound_tropics(swath, advance):
        part = swath.isel(scan=(abs(swath.latitude[:, 14]) < 8) & (swath.ascending == 1))
        local = (part.scan_time / 3600 + part.longitude.astype(float) / 15) % 24
        return (local.mean("scan"), (part.latitude[:, -1] - part.latitude[:, 0]).mean() - advance,
                part.zenith_angle.mean("scan"), part.height.mean(),
                part.brightness_temperature.sel(channel=[5, 7, 9]).mean("scan"))
    # The real satellite moves 0.35 degrees during a scan; the simulated one scans at an instant.
    real = northbound_tropics(run_swath(tmp_path, sample(ORBITS[0])), 0.35)
    ours = northbound_tropics(simulate(tmp_path / "ours.nc", satellites="NOAA-15",
                                       **{"from": "2011-06", "to": "2011-06"}), 0)
    for theirs, own, tolerance in zip(real, ours, [0.06, 0.3, 0.5, 12, 5]):
        assert abs(theirs.values - own.values).max() < tolerance


def test_grids_have_the_real_crossing_times_and_the_planted_errors(tmp_path):
    with open(sample("records/data/orbits/orbit_monthly.csv"), encoding="utf-8") as file:
        hour = next(float(row["ltan_hours"]) for row in csv.DictReader(file)
                    if (row["satellite"], row["month"]) == ("NOAA-14", "2003-07"))
    (tmp_path / "flaws.csv").write_text("platform,offset_k,target_factor\nNOAA-14,0.9,0.05\n")
    flawed, perfect = (
        xr.load_dataset(simulate(tmp_path / name, *GRID_STEPS, **options) / "NOAA-14_TMT_200307.nc")
        for name, options in (("a", {"flaws": tmp_path / "flaws.csv"}), ("b", {"perfect": "true"})))
    assert float(flawed.equator_crossing_time) == pytest.approx(hour, abs=0.03)
    assert "simulated" in flawed.note_simulated
    error = 0.9 * (1 + flawed.latitude / 270) + 0.05 * (flawed.target_temperature - 285)
    assert abs(flawed.brightness_temperature - perfect.brightness_temperature - error).max() < 0.01


def test_a_flawless_month_comes_close_to_the_truth_but_the_default_tables_do_not_fit_it(tmp_path):
    simulate(tmp_path, make="truth")
    simulate(tmp_path, "angle", "diurnal", *GRID_STEPS, days=20, perfect="true")
    for layer in "TLT", "TMT", "TTS", "TLS":
        truth = xr.load_dataset(tmp_path / f"truth/{layer}.nc").brightness_temperature
        grid = xr.load_dataset(tmp_path / f"NOAA-14_{layer}_200307.nc").brightness_temperature
        assert abs(area_mean(grid - truth)) < 0.7  # midnight is cooler than the daily mean
    swath = simulate(tmp_path / "nadir.nc", "angle:to=nadir", days=5, perfect="true")
    tropics = swath.brightness_temperature.sel(channel=2).where(abs(swath.latitude) < 25)
    by_view = tropics.mean("scan")
    assert 0.2 < by_view[5] - by_view[[0, -1]].mean() < 1.5


def test_noise_and_losses_follow_the_seed_and_not_the_workers(tmp_path):
    def temperatures(name, **options):
        return simulate(tmp_path / f"{name}.nc", days=2, **options).brightness_temperature.values
    noisy = temperatures("one", jobs=1)
    assert (noisy == temperatures("two", jobs=2)).all()
    assert rms(noisy - temperatures("quiet", noise=0)) == pytest.approx(0.3, abs=0.003)
    assert rms(noisy - temperatures("other", seed=2)) > 1
    assert 0.25 < temperatures("lost", loss=0.5).size / noisy.size < 0.75


def test_recovery_compares_trends_and_can_fail(tmp_path):
    mwcdr("simulate", "--from", "1990-01", "--to", "1993-12", "--make", "truth", "-o", tmp_path)
    record = xr.load_dataset(tmp_path / "truth/TMT.nc", decode_times=False)
    del record.attrs["simulated_truth"]
    record.brightness_temperature.values += (0.03 * np.arange(48) / 120)[:, None, None]
    record.to_netcdf(tmp_path / "record.nc")
    said = mwcdr("recovery", tmp_path).stdout
    assert "SIMULATED" in said and said.split()[-1] == "+0.0300"
    assert "tolerance" in mwcdr("recovery", tmp_path, "--tolerance", 0.02, status=1).stderr


@pytest.mark.parametrize("options, cause", [
    (["--from", "2005-07"], "to needs a month"),
    ([*JULY, "--satellites", "NOAA-9"], "known from 1985-01 to 1988-11"),
    ([*JULY, "--satellites", "Sputnik"], "Sputnik"),
    ([*JULY, "--satellites", "NOAA-14", "--instrument", "MHS"], "only: MSU"),
    ([*JULY, "--roll", 9], "roll must be from -3 to 3")])
def test_impossible_requests_are_refused(tmp_path, options, cause):
    assert cause in mwcdr("simulate", *options, "-o", tmp_path, status=2).stderr
