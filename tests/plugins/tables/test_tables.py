"""Angle and diurnal tables from the built-in atmosphere, from a model, and from RSS's files."""
import netCDF4
import numpy as np
import pytest
import xarray as xr
from harness import ROOT, mwcdr, sample
from model_files import reanalysis
from simulated import rms
from table_terms import daily_cycle, default_table, limb, terms_by_cell

MSU_ANGLES = np.array([0, 10.71, 21.51, 32.51, 43.91, 56.19])
AMSU_ANGLES = np.degrees(np.arcsin(1.12552 * np.sin(np.radians((np.arange(15) + 0.5) * 10 / 3))))


def test_the_shipped_tables_are_what_the_recipe_makes(tmp_path):
    mwcdr("tables", "-o", tmp_path)
    made = sorted(tmp_path.glob("*/*.nc"))
    assert len(made) == 4
    for path in made:
        shipped = xr.load_dataset(default_table(path.parent.name, path.stem))
        fresh = xr.load_dataset(path)
        xr.testing.assert_equal(fresh.zone_of_cell, shipped.zone_of_cell)
        xr.testing.assert_allclose(fresh, shipped, rtol=0, atol=0.05)


@pytest.mark.parametrize("name, latitude", [("E", 0), ("l", 15), ("m", 45), ("h", 75)])
def test_the_built_in_troposphere_follows_a_reanalysis_that_it_was_not_made_from(name, latitude):
    with netCDF4.Dataset(sample(f"rtm/data/climatology/{name}Lat.198101-201012.clt.nc")) as file:
        theirs = file["air"][:, :11].mean(axis=(2, 3))  # 1000 to 150 hPa
    ours = xr.load_dataset(ROOT / "products/atmosphere/climatology.nc").air_temperature
    ours = ours.sel(latitude=[latitude - 1.25, latitude + 1.25]).mean(["latitude", "surface"])
    assert rms(ours[:, :11] - theirs) < 1


def test_tables_from_a_model_hold_its_limb_curve_and_daily_cycle(tmp_path):
    model = reanalysis([f"2020-07-01T{hour:02}" for hour in range(0, 24, 3)], step=10)
    model = model.assign(lsm=xr.ones_like(model.lsm), sp=xr.full_like(model.sp, 101325))
    model.skt.values[:] = model.skt.values[..., :1]
    local = model.time.dt.hour + model.longitude / 15
    model["t2m"] = model.skt.copy()
    model["skt"] = (model.skt + 10 * np.cos((local - 14) * np.pi / 12)).assign_attrs(units="K")
    model.to_netcdf(tmp_path / "model.nc")
    (tmp_path / "edge.toml").write_text('[X]\nchannel = 2\nreference = "nadir"\nviews = [[1, 1]]\n')
    said = mwcdr("tables", tmp_path / "model.nc", "--instrument", "MSU", "--layer-definitions",
                 tmp_path / "edge.toml", "-o", tmp_path).stderr
    assert "1 of the 12 months" in said and "8 times of day cannot show the 6-hour wave" in said

    hours = np.arange(24.)
    for column in 0, 40, 100:  # at 40 N, where this model is close to the standard atmosphere
        terms = terms_by_cell(tmp_path / "diurnal/MSU.nc", 2, 7)[52, column]
        assert daily_cycle(terms, hours, 0) == pytest.approx(
            0.9 * np.cos((hours - 14) * np.pi / 12), abs=0.06)
        assert daily_cycle(terms, 14, 56.19) == pytest.approx(0.14, abs=0.06)

    tmt = []
    for flags in [], ["--to-nadir"]:
        mwcdr("forward", tmp_path / "model.nc", "--layer", "TMT", *flags, "-o", tmp_path / "tmt.nc")
        tmt.append(xr.load_dataset(tmp_path / "tmt.nc").brightness_temperature.sel(latitude=40))
    terms = terms_by_cell(tmp_path / "angle/MSU.nc", 2, 7)[52, 0]
    assert 2 * limb(terms, MSU_ANGLES[1:5]).sum() / 9 == pytest.approx(
        float((tmt[0] - tmt[1])[0, 0]), abs=0.005)


def test_monthly_means_give_no_diurnal_table_and_a_region_gives_none_at_all(tmp_path):
    model = reanalysis(["2020-07-01"], step=10)
    model.to_netcdf(tmp_path / "globe.nc")
    said = mwcdr("tables", tmp_path / "globe.nc", "--instrument", "MSU", "-o", tmp_path).stderr
    assert "no diurnal table" in said
    assert [path.parent.name for path in tmp_path.glob("*/*.nc")] == ["angle"]
    model.sel(latitude=slice(60, 0)).to_netcdf(tmp_path / "north.nc")
    assert "global" in mwcdr("tables", tmp_path / "north.nc", "-o", tmp_path, status=1).stderr


def planted_taylor(angles, depth):
    """Return (term, angle, ...) for 250 - depth (1 - cos), with derivatives per degree."""
    x, degree = np.radians(angles), np.pi / 180
    shape = np.array([1 - np.cos(x), np.sin(x) * degree, np.cos(x) * degree ** 2])
    values = -np.multiply.outer(shape, depth)
    values[0] += 250
    return values


def write_fortran(path, values):
    path.write_bytes(values.astype("<f4").tobytes(order="F"))


def test_rss_tables_are_imported_as_their_document_lays_them_out(tmp_path):
    """Unverified on real files: these are written from the same document."""
    rss = tmp_path / "rss"
    rss.mkdir()
    rows, columns = np.arange(73)[:, None, None], np.arange(144)[:, None]
    depth = 20 + rows / 10 + columns / 50 + np.array([0, 5])  # latitude, longitude, surface
    for month in range(1, 13):
        amsu = planted_taylor(AMSU_ANGLES, depth + month).transpose(0, 1, 3, 2, 4)
        write_fortran(rss / f"ncep_amsu_tbs_05_1996_{month:02}.dat", amsu)
        msu = planted_taylor(MSU_ANGLES, depth + month).transpose(4, 2, 3, 0, 1)
        for surface in 1, 2:
            write_fortran(rss / f"tbdata_CH2_S{surface}_1996_{month:02}_topo_theta.dat",
                          np.stack([250 + 0 * msu[0] - 250 * (np.arange(3) > 0)[:, None],
                                    msu[surface - 1]], axis=-1))
    hours = np.arange(24) + 0.5
    waves = sum(np.cos(k * (hours - 15) * np.pi / 12) / k for k in (1, 4, 6))
    cycle = np.einsum("a,m,h,x,y->amhxy", np.cos(np.radians(MSU_ANGLES)) ** 2, np.arange(1, 13),
                      waves, 1 + np.arange(128) // 64,
                      1 + 2 * (np.arange(64) // 32))
    write_fortran(rss / "mn_diur_cycles_chan_2_ccm3_128x64_local_time.dat", 250 + cycle / 10)
    for path in list(rss.iterdir()):
        for old, new in ("_05_1996", "_07_1996"), ("_05_1996", "_09_1996"), ("CH2", "CH3"), (
                "CH2", "CH4"), ("chan_2", "chan_3"), ("chan_2", "chan_4"):
            if old in path.name:
                path.with_name(path.name.replace(old, new)).symlink_to(path)
    (rss / "Sat_15_Channel_05_Cross_track_corrections.txt").write_text(
        "\r\n".join(f" {view / 100:.3f}" for view in range(1, 31)))
    mwcdr("tables", "--import-rss", rss, "-o", tmp_path)

    for row, column, surface in (36, 80, 0), (45, 4, 1):  # the Pacific and the Sahara
        full = -(depth[row:row + 2, column:column + 2, surface].mean() + 3) * (
            1 - np.cos(np.radians(MSU_ANGLES)))
        terms = terms_by_cell(tmp_path / "angle/AMSU-A.nc", 7, 3)[row, column]
        assert limb(terms, MSU_ANGLES) == pytest.approx(full, abs=0.01)
        # Only the horizontal plane was given a curve, and MSU 2 turns away from it.
        terms = terms_by_cell(tmp_path / "angle/MSU.nc", 2, 3)[row, column]
        assert limb(terms, MSU_ANGLES) == pytest.approx(
            full * np.cos(np.radians(9.47 * np.arange(6))) ** 2, abs=0.02)
    terms = terms_by_cell(tmp_path / "diurnal/MSU.nc", 3, 5)
    assert daily_cycle(terms[10, 100], hours, 30) == pytest.approx(0.75 * waves, abs=0.002)
    assert daily_cycle(terms[60, 10], 15, 0) == pytest.approx(1.5 * 17 / 12, abs=0.002)
    assert "NOAA-15,5,30,0.3\n" in (tmp_path / "view_offsets.csv").read_text()


@pytest.mark.parametrize("name, content, cause", [
    ("mn_ccm3_diur_cycles_amsu_chan_05.dat", "four", "wrong size: 4 bytes, where 179159040"),
    ("tbdata_CH3_S1_1996_01_topo_theta.dat", "", "no file tbdata_CH2_S1_1996_01"),
    ("Sat_15_Channel_05_Cross_track_corrections.txt", "0.1 0.2", "2 values, where 30"),
    ("readme.txt", "", "no file named like")])
def test_a_wrong_set_of_rss_tables_is_named(tmp_path, name, content, cause):
    (tmp_path / name).write_text(content)
    assert cause in mwcdr("tables", "--import-rss", tmp_path, "-o", tmp_path / "out",
                          status=1).stderr
