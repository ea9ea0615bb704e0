"""mwcdr level3, against NumPy."""
import csv
import shutil

import netCDF4
import numpy as np
import pytest
import xarray as xr
from harness import files_in, mwcdr, sample
from planted_swaths import scan_times, write_swath
from stand_in_model import write_model

LEAP_DAY_2012 = 273 * 86400


def read_level2(path):
    data = xr.load_dataset(path, group="Data_Fields")
    place = xr.load_dataset(path, group="Geolocation_Time_Fields")
    suffix = "_a2" if "TPW" in data else ""
    return data, *(place[name + suffix].values.astype("f8") for name in ("latitude", "longitude"))


def binned(values, latitude, longitude, step):
    """Return the count, mean and standard deviation in each cell."""
    good = np.isfinite(values)
    edges = [np.arange(-90, 90.1, step), np.arange(-180, 180.1, step)]
    count, total, squares = (np.histogram2d(latitude[good], longitude[good], edges,
                                            weights=values[good].astype("f8")**n)[0]
                             for n in range(3))
    with np.errstate(invalid="ignore"):
        return count, total / count, np.sqrt(np.maximum(squares / count - (total / count) ** 2, 0))


@pytest.mark.parametrize("step, profile", [(2.5, "cf"), (1, "atbd"), (0.5, "cf")])
def test_grids_of_a_real_orbit_given_twice(step, profile, tmp_path):
    orbit = sample("l1b/data/orbits/NSS.AMAX.NK.D14118.S0643.E0837.B8297374.WI")
    mwcdr("hydrology", orbit, "-o", tmp_path / "cf.nc")
    mwcdr("hydrology", orbit, "--profile", profile, "-o", tmp_path / "again.nc")
    shutil.copy(tmp_path / "again.nc", tmp_path / "copy.nc")
    mwcdr("level3", tmp_path / "again.nc", tmp_path / "copy.nc", "--resolution", step,
          "-o", tmp_path / "out")
    made = xr.open_dataset(tmp_path / "out" /
                           f"NOAA-15_AMSU-A_monthly_{step}deg_201404.nc").isel(time=0)
    data, latitude, longitude = read_level2(tmp_path / "cf.nc")
    for node, values in enumerate([data.TPW.where(data.orbital_mode == 0),
                                   data.TPW.where(data.orbital_mode == 1), data.TPW]):
        count, mean, spread = binned(values.values, latitude, longitude, step)
        np.testing.assert_array_equal(made.TPW_count[node], count)
        np.testing.assert_allclose(made.TPW[node], mean, atol=1e-4)
        np.testing.assert_allclose(made.TPW_std[node], spread, atol=1e-3)


def test_rain_snowfall_and_ice_have_rules_of_their_own(tmp_path):
    pair = [sample(f"swath/data/bufr/{name}_55.bufr") for name in ("amse", "mhse")]
    mwcdr("hydrology", *pair, "--gfs", write_model(tmp_path / "model.nc", "2012-11-02"),
          "-o", tmp_path / "level2")
    [path] = (tmp_path / "level2").glob("*AMSUB*")
    with netCDF4.Dataset(path, "a") as file:
        file["Data_Fields/RR"][0, :20], file["Data_Fields/RR_status"][0, :20] = 0, 1
        file["Data_Fields/RR"][1, :9], file["Data_Fields/RR_status"][1, :9] = np.ma.masked, -11
    mwcdr("level3", path, "--period", "daily", "-o", tmp_path / "out")
    made = xr.open_dataset(tmp_path / "out" / "MetOp-A_MHS_daily_2.5deg_20121102.nc").isel(
        time=0, node=2)
    data, latitude, longitude = read_level2(path)
    valid = data.RR.notnull()
    for name, values in dict(RR_daily=24 * data.RR, rain_frequency=100 * (data.RR > 0).where(valid),
                             snowfall_frequency=100 * (data.RR_status == 1).where(valid),
                             RR_coded_share=100 * (~valid).where(data.RR_status != -99),
                             De=data.De.where(data.De > 0),
                             IWP=data.IWP.where(~((data.De > 0) & (data.De < 0.295)))).items():
        expected = binned(values.values, latitude, longitude, 2.5)[1]
        assert np.nanmax(expected) > 0, name
        np.testing.assert_allclose(made[name], expected, atol=1e-3, err_msg=name)


def test_pentads_and_the_difference_from_noaa15(tmp_path):
    for day in (-5, -4, 1, 2):
        for platform, warmer in (("NOAA-15", 0), ("MetOp-A", 1)):
            def field(channel, latitude, longitude, times, warmer=warmer):
                return {1: 200 + warmer, 2: 175, 3: 240}[channel] + 0 * latitude

            write_swath(tmp_path / f"{platform}{day}.nc",
                        scan_times(LEAP_DAY_2012 + day * 86400, 760), field, platform,
                        channels=(1, 2, 3))
    mwcdr("hydrology", tmp_path, "-o", tmp_path / "level2")
    done = mwcdr("level3", tmp_path / "level2", "--period", "pentad", "-o", tmp_path / "out")
    assert [name[-11:-3] for name in files_in(tmp_path / "out", "NOAA*")] == [
        "20120220", "20120225", "20120302"]
    rows = [
        row for row in csv.DictReader((tmp_path / "out/tropical_means_pentad_2.5deg.csv").open())
        if (row["product"], row["platform"]) == ("TPW", "MetOp-A")
    ]
    assert len(rows) == 3
    for row in rows:
        means = []
        for platform in ("MetOp-A", "NOAA-15"):
            name = f"{platform}_AMSU-A_pentad_2.5deg_{row['start'].replace('-', '')}.nc"
            tropics = xr.open_dataset(tmp_path / "out" / name).TPW.sel(
                node=2, latitude=slice(-30, 30))
            means.append(float(tropics.weighted(np.cos(np.radians(tropics.latitude))).mean()))
        assert float(row["mean"]) == pytest.approx(means[0], abs=1e-4)
        assert float(row["difference"]) == pytest.approx(means[0] - means[1], abs=1e-4)
        # 1 K more gives 1.3 mm times the cosine of the zenith angle, which is 0.53 to 1.
        assert 0.69 < float(row["difference"]) < 1.3
    assert "TPW      MetOp-A          3" in done.stdout
