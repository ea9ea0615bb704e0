"""Differences, radiosondes and drifts, on planted truths."""
import netCDF4
import numpy as np
import pytest
import xarray as xr

from harness import mwcdr, sample
from planted_grids import LATITUDE, LONGITUDE, SINE, Satellite, column, scene, span
from planted_records import MONTHS, anomalies, results, temperatures, write_maps

LEVELS = np.array([850, 700, 500, 300, 200, 100, 50])
KEPT = 1 - 143 / (120 ** 2 - 1)  # of a line's slope, once ten years' monthly means are taken out


def test_maps_on_common_coverage(tmp_path):
    first = temperatures()
    second = first - 250 - scene(MONTHS) - anomalies(0.05)
    second[:60, 50:] = np.nan
    files = write_maps(tmp_path / "z.nc", first), write_maps(tmp_path / "a.nc", second)
    found = results("compare", *files, "--region", "southern-hemisphere", "-o", tmp_path / "out")
    assert found["trend"] == pytest.approx(0.05 * KEPT, abs=1e-5)
    assert results("compare", *files[::-1], "--region", "90S-0")["trend"] == -found["trend"]
    maps = xr.load_dataset(tmp_path / "out/difference_trend.nc").trend
    np.testing.assert_allclose(maps[:50], 0.05 * KEPT, atol=1e-4)
    assert maps[50:].isnull().all()


def test_published_series():
    found = results("compare", *(
        sample(f"records/data/series/tropocean_{group}_tlt_s198101_e202412.txt")
        for group in ("rss", "uah")))
    assert found["trend"] == pytest.approx(0.20310 - 0.12738, abs=2e-5)


def test_maps_against_an_annual_table(tmp_path):
    (tmp_path / "t.csv").write_text("".join(f"{1985 + i},{0.01 * i}\n" for i in range(20)))
    found = results("compare", write_maps(tmp_path / "r.nc", anomalies(0.3 + SINE + 0 * LONGITUDE)),
                    tmp_path / "t.csv")
    assert (found["n"], found["trend"]) == (10, pytest.approx(0.2, abs=1e-5))


def test_layer_equivalents_on_a_coarser_grid(tmp_path):
    fine = anomalies()
    areas = np.cos(np.radians(LATITUDE))[:, None] * np.ones(144)
    coarse = ((fine * areas).reshape(-1, 36, 2, 36, 4).sum(axis=(2, 4))
              / areas.reshape(36, 2, 36, 4).sum(axis=(1, 3)))
    coarse[:, :20] = coarse[..., 10:] = np.nan
    sondes = write_maps(tmp_path / "s.nc", coarse, variable="tlt",
                        latitude=np.arange(36) * 5 - 87.5, longitude=np.arange(36) * 10 + 5)
    found = results("compare", write_maps(tmp_path / "r.nc", fine), sondes, "--sondes")
    assert abs(found["trend"]) < 1e-5 and found["sonde_aw"] - found["satellite_aw"] > 0.1


def test_sampling_at_the_sondes_removes_the_mismatch(tmp_path):
    random = np.random.default_rng(2)
    truth = anomalies(0.2 + 0.3 * SINE) + random.normal(0, 0.2, (len(MONTHS), 72, 144))
    record = write_maps(tmp_path / "r.nc", 260 + scene(MONTHS) + truth, layer="TLT")
    lines = ["Station;Lat;Lon;Year;Month;Pressure (hPa);Temperature"]
    for site, row in enumerate([*random.integers(48, 64, 24), 20, 30, 38]):
        for i, month in enumerate(MONTHS):
            lines += [
                f"S{site};{LATITUDE[row]};{LONGITUDE[site * 5]};{month // 12};{month % 12 + 1};"
                f"{level};{level / 10 - 70 + truth[i, row, site * 5]:.4f}" for level in LEVELS
            ]
    (tmp_path / "s.csv").write_text("\n".join(lines))
    found = results("compare", record, tmp_path / "s.csv")
    assert found["region"] == "75S-75N"
    assert found["satellite_aw"] == pytest.approx(0.2 * KEPT, abs=0.002)
    assert found["sonde_aw"] - found["satellite_aw"] > 0.12
    assert found["satellite_aw"] < found["sonde_zg"] < found["sonde_aw"] - 0.02
    assert found["satellite_srl"] == pytest.approx(found["sonde_aw"], abs=1e-4)
    scatter = found["sonde_differences"][0]
    assert scatter["srl_minus_aw"] < 1e-4 and scatter["aw_minus_aw"] > 0.02


@pytest.mark.parametrize("layer", ["TLT", "TMT", "TLS"])
def test_gridded_sondes_follow_the_weighting_function(layer, tmp_path):
    """A trend that is linear in ln p, against the sum over the function that `weights` gives."""
    levels = np.array([1013.25, *LEVELS, 10, 1, 0.01])
    rates = np.log(levels / 200) / 10
    values = anomalies(1)[:, None] * rates[:, None, None] * np.ones((36, 36))
    values[:, :, np.arange(36) != 22] = values[..., np.arange(36) != 1] = np.nan  # the Sahara
    sondes = write_maps(tmp_path / "s.nc", values, variable="ta", pressure=100 * levels,
                        latitude=np.arange(36) * 5 - 87.5, longitude=np.arange(36) * 10 + 5)
    found = results("compare", write_maps(tmp_path / "r.nc", anomalies(), layer=layer), sondes)
    mwcdr("weights", "--layer", layer, "-o", tmp_path)
    land = xr.load_dataset(tmp_path / "weights.nc").isel(layer=0, surface=0)
    air = land.weight * land.thickness
    expected = (((air * np.log(land.pressure / 200) / 10).sum() + land.surface_weight * rates[0])
                / (air.sum() + land.surface_weight))
    assert found["sonde_aw"] == pytest.approx(float(expected) * KEPT, abs=2e-4)


def test_drift_of_nadir_and_limb(tmp_path):
    months = span("2001-01", "2003-06")
    rates = np.full(30, 5.0)
    rates[9:21], rates[:4], rates[26:] = 0.1, -0.2, -0.4
    means = np.full((len(months), 3, 30, 72), 300.0)
    tropics = abs(LATITUDE) < 30
    means[:, 0][...,
                tropics] = 240 + np.sin(column(months % 12)) + anomalies(rates[:, None], months)
    extra = {"view_mean": (("time", "surface", "view", "latitude"), means.astype("f4"))}
    path = Satellite("NOAA-16", months, "AMSU-A", {"channel": 5}, extra).write(tmp_path, lean=True)
    found = results("drift", path)
    assert (found["platform"], found["channel"], found["n"]) == ("NOAA-16", 5, 30)
    assert [found["nadir"], found["limb"]] == pytest.approx([0.1, -0.3], abs=2e-4)


def test_drift_reads_every_channel_of_real_orbits(tmp_path):
    orbit = sorted(sample("l1b/data/orbits").iterdir())[0]
    mwcdr("run", orbit, "-s", "screen", "-o", tmp_path / "swath.nc")
    mwcdr("drift", orbit, "-o", tmp_path)
    rows = np.genfromtxt(tmp_path / "view_series.csv", delimiter=",", names=True)
    with netCDF4.Dataset(tmp_path / "swath.nc") as swath:
        assert list(rows["channel"]) == list(swath["channel"][:])
        tropical = swath["brightness_temperature"][8, :, 9:21][abs(swath["latitude"][:, 9:21]) < 30]
    assert rows["nadir"][8] == pytest.approx(tropical.mean(), abs=1)
    assert rows["limb"][4] < rows["nadir"][4] - 3  # limb darkening
