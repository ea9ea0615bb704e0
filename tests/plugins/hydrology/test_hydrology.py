"""mwcdr hydrology, from files to level 2."""
import csv
import shutil
import subprocess

import netCDF4
import numpy as np
import pytest
import xarray as xr
from harness import assert_same_files, files_in, mwcdr, sample, stored_values
from planted_swaths import fly, scan_times, write_swath
from stand_in_model import tropical, write_model

BRAZIL = ("swath/data/bufr/amse_55.bufr", "swath/data/bufr/mhse_55.bufr")


def fields(path, group="Data_Fields", **options):
    return xr.open_dataset(path, group=group, **options)


def only(folder, pattern):
    [path] = folder.glob(pattern)
    return path


def window(channel, latitude, longitude, times):
    """Channel 1 tells the scan and the view that a value came from."""
    if channel == 1:
        return 200 + (times[:, None] // 8 % 50) + np.arange(30) / 100
    return 200 + channel + 0 * latitude


def write_pair(folder, name, start, scans, platform="NOAA-18"):
    write_swath(folder / f"a{name}.nc", scan_times(start, scans), window, platform,
                channels=(1, 2, 3, 4, 5, 15))
    write_swath(folder / f"b{name}.nc", scan_times(start - 2.66, 3 * scans, 8 / 3),
                platform=platform, instrument="MHS", channels=(1, 2, 3, 4, 5))


@pytest.fixture(scope="module")
def brazil(tmp_path_factory):
    folder = tmp_path_factory.mktemp("brazil")
    model = write_model(folder / "stand-in.nc", "2012-11-02")
    for profile in ("cf", "atbd"):
        mwcdr("hydrology", *map(sample, BRAZIL), "--gfs", model, "--coast-rain", "--profile",
              profile, "-o", folder / profile)
    return folder


def test_the_real_pair_gives_the_rain_of_noaas_program(brazil):
    path = brazil / "cf" / "MWCDR_V00R01_AMSUB_TCDR_MOA_D12307_S002259_E002331_B3133030.nc"
    rain = fields(path).RR.values
    rows = list(csv.DictReader(sample("mspps/data/expected/mhs_real.csv").open()))
    theirs = np.array([int(row["out_rr_snowfall"]) for row in rows]).reshape(13, 90) / 10
    assert ((rain > 0) & (theirs > 0)).sum() > 0.95 * (theirs > 0).sum() > 150
    # NOAA has another land mask and other stand-in fields, and keeps one curve for a whole scan.
    plain = np.array([row["latched"] == "0" for row in rows]).reshape(13, 90) & (theirs > 0)
    assert np.nanmedian(np.abs(rain - theirs)[plain]) <= 0.1


def test_xarray_reads_the_cf_profile_as_the_stored_values_and_codes_of_the_atbd_one(brazil):
    for pattern, scales in (("*AMSUA*", dict(TPW=10, CLW=100, SIce=1, T_sfc=100, Emis_50=100)),
                            ("*AMSUB*", dict(RR=10, Snow=1, IWP=100, SWE=100, De=100))):
        cf = fields(only(brazil / "cf", pattern))
        atbd = fields(only(brazil / "atbd", pattern), mask_and_scale=False)
        for name, scale in scales.items():
            stored = atbd[name].values
            assert (stored >= 0).any()
            np.testing.assert_allclose(cf[name], np.where(stored < 0, np.nan, stored / scale), 1e-6)
            np.testing.assert_array_equal(cf[f"{name}_status"], np.minimum(stored, 0))
    place = fields(only(brazil / "cf", "*AMSUB*"), "Geolocation_Time_Fields")
    assert str(place.scan_time_since98.values[0]).startswith("2012-11-02T00:22:59")
    assert float(place.latitude[0, 0]) == pytest.approx(-9.904)


def test_the_atbd_profile_is_laid_out_as_the_document_has_it(brazil):
    with netCDF4.Dataset(only(brazil / "atbd", "*AMSUA*")) as file:
        assert {name: len(axis) for name, axis in file.dimensions.items()} == dict(
            nscan=21, npixel=30, nchar=20, nchan=4)
        assert not file.variables and file["Data_Fields/TPW"].ncattrs() == ["long_name"]
        assert file["Data_Fields/earth_incidence_angle_a1_2"].coordinates == \
            "latitude_a1_2 longitude_a1_2"
        assert file.platform == "MetOp-A > Meteorological Operational satellite programme - A"
        assert (file.time_coverage_start, file.time_coverage_duration) == (
            "2012-11-02 00:22:59Z", "P160S")
        assert (file.water_method, file.tpw_set) == ("physical", "N16")
    with netCDF4.Dataset(only(brazil / "atbd", "*AMSUB*")) as file:
        rain = file["Data_Fields/RR"]
        assert (rain.scale_factor, rain.fill_value, rain.INDETERM_FROZEN) == (10, -99, -13)
        assert file["Data_Fields/product_quality_flag"].dtype == "int8"
        assert file.source == "mhse_55.bufr,amse_55.bufr,stand-in.nc" and "0804" in file.refrences


def test_real_noaa15_orbits_match_noaas_program_through_the_whole_chain(tmp_path):
    mwcdr("hydrology", sample("l1b/data/orbits"), "--profile", "atbd", "-o", tmp_path)
    assert len(files_in(tmp_path, "*.nc")) == 2
    made = fields(only(tmp_path, "*_N15_D11172_S205036_E224428_B6813941.nc")).load()
    assert made.sizes["nscan"] == 855 and (made.TPW[827] == -99).all()
    rows = [row for row in csv.DictReader(sample("mspps/data/expected/amsua_real.csv").open())
            if row["orbit"] == "D11172.S2050"]
    at = tuple(np.array([[int(row["record"]) - 1, int(row["fov"]) - 1] for row in rows]).T)
    surface, skin, vapour = (np.array([int(row[name]) for row in rows])
                             for name in ("surface", "out_tsfc", "out_tpw"))
    ours = made.surface_type_a2.values[at]
    assert (ours == surface).mean() > 0.85
    land = (ours == 1) & (surface == 1)
    # NOAA's Planck constants give up to 0.006 K more, which the regression doubles.
    assert land.sum() > 100 and np.abs(made.T_sfc.values[at] - skin)[land].max() <= 2
    sea = (ours == 0) & (vapour > 0) & (made.TPW.values[at] > 0)
    assert sea.sum() > 100 and np.corrcoef(made.TPW.values[at][sea], vapour[sea])[0, 1] > 0.98


def test_scans_pair_by_time_across_files_and_the_end_of_a_month(tmp_path):
    for index, start in enumerate((-800, -400, 0)):
        write_pair(tmp_path, index, start, 50)
    write_swath(tmp_path / "b3.nc", scan_times(392, 30, 8 / 3), platform="NOAA-18",
                instrument="MHS", channels=(1, 2, 3, 4, 5))
    mwcdr("run", *tmp_path.glob("*.nc"), "-s", "surface-type", "-s", "retrieve-a", "-s",
          "collocate", "-o", tmp_path / "out")
    for index in range(4):
        made = xr.open_dataset(tmp_path / "out" / f"b{index}.nc", decode_times=False)
        times = made.scan_time.values + 1
        expected = window(1, None, None, times)
        expected[(times < scan_times(-800, 1)) | (times >= scan_times(400, 1))] = np.nan
        np.testing.assert_allclose(made.partner_t23, expected, atol=1e-4)


def test_orbits_without_a_partner_or_model_fields_are_named_and_the_rest_written(tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    write_pair(folder, "good", 3600, 20)
    write_pair(folder, "late", 3 * 86400, 20)
    write_pair(folder, "alone", 3600, 20, "NOAA-19")
    (folder / "aalone.nc").unlink()
    shutil.copy(folder / "agood.nc", folder / "copy.nc")
    done = mwcdr("hydrology", folder, "--gfs", write_model(tmp_path / "model.nc", "2011-06-01"),
                 "-o", tmp_path / "out", status=3)
    for line in (
            "alate.nc: skipped, since the model's surface_temperature does not cover 2011-06-04",
            "blate.nc: skipped, since the model's", "copy.nc: skipped, since it has the same",
            "balone.nc: skipped, since no usable AMSU-A scan of NOAA-19 covers its time",
            "NOAA-18 has no water vapour correction of its own, and takes that of N16"):
        assert done.stderr.count(line) == 1, done.stderr
    assert [name[13:27]
            for name in files_in(tmp_path / "out")] == ["AMSUA_TCDR_N18", "AMSUB_TCDR_N18"]


def test_shards_and_workers_give_the_same_files(tmp_path):
    for index, start in enumerate((-300, -60, 180)):
        write_pair(tmp_path, index, start, 30)
    inputs = sorted(tmp_path.glob("*.nc"))
    mwcdr("hydrology", *inputs, "-j", 1, "-o", tmp_path / "one")
    for shard in ("1/2", "2/2"):
        mwcdr("hydrology", *inputs[::-1], "-j", 3, "--shard", shard, "-o", tmp_path / "two")
    assert len(files_in(tmp_path / "one")) == 6 == len(files_in(tmp_path / "two"))
    for name in files_in(tmp_path / "one"):
        assert stored_values(tmp_path / "one" / name) == stored_values(tmp_path / "two" / name)


def test_new_model_fields_redo_only_the_months_that_they_bear_on(tmp_path):
    orbits, models, out = (tmp_path / name for name in ("orbits", "models", "out"))
    orbits.mkdir()
    models.mkdir()
    for month, day in enumerate((0, 40, 70)):  # 1 June, 11 July and 10 August
        write_pair(orbits, month, day * 86400 + 3600, 10)
    write_model(models / "june.nc", "2011-06-01", (0, 6))
    write_model(models / "july.nc", "2011-07-11", (0, 6))

    def update(folder=out, status=0):
        return mwcdr("hydrology", orbits, "--gfs", models, "-j", 2, "-o", folder,
                     status=status).stderr

    def colder(name, *place):
        return tropical(name, *place) - (name == "skt") * 9

    assert "does not cover 2011-08-10" in update(status=3)
    assert "does not cover 2011-08-10" in update(status=3)
    write_model(models / "august.nc", "2011-08-10", (0, 6))
    assert "wrote 2 files" in update() and "reused 3 of 3" in update()
    write_model(models / "between.nc", "2011-06-01", [3], colder)
    assert "reused 2 of 3" in update()
    (models / "failed download").write_text("<html>")
    said = update(status=3)
    assert "failed download: not used as model fields" in said and "reused 3 of 3" in said
    write_model(models / "july.nc", "2011-07-11", (0, 6), colder)
    assert "reused 2 of 3" in update(status=3)
    (models / "failed download").unlink()
    assert "reused 3 of 3" in update()
    update(tmp_path / "scratch")
    assert_same_files(tmp_path / "scratch", out)


def model_at(tmp_path, model, times, place=None):
    geometry = [np.broadcast_to(value, (len(times), 30))
                for value in (*place, 0, 0)] if place else None
    write_swath(tmp_path / "swath.nc", times, geometry=geometry)
    mwcdr("run", tmp_path / "swath.nc", "-s", f"gfs:path={model}", "-o", tmp_path / "out.nc")
    return xr.load_dataset(tmp_path / "out.nc")


def test_model_fields_are_nearest_in_space_and_linear_in_time(tmp_path):
    def field(name, latitude, longitude, hours):
        plane = 0 * latitude + 0 * longitude
        return {"skt": 250 + latitude / 10 + longitude / 100 + hours, "u10": plane + 2 * hours - 3,
                "v10": plane + 4}[name]

    times = scan_times(0, 1300)
    model = write_model(tmp_path / "model.nc", "2011-06-01", (0, 3), field, ("skt", "u10", "v10"))
    made = model_at(tmp_path, model, times)
    latitude, longitude, _, _ = fly(times)
    hours = (times[:, None] - times[0]) / 3600
    expected = field("skt", 2 * np.round(latitude / 2), 2 * np.round(longitude / 2) % 360, hours)
    assert np.isclose(made.model_temperature, expected, atol=1e-3).mean() > 0.9999
    np.testing.assert_allclose(made.model_wind[:, 0], np.hypot(2 * hours[:, 0] - 3, 4), atol=1e-4)
    assert made.model_tpw.isnull().all() and "precipitable water is lacking" in made.note_model


@pytest.mark.parametrize("edition", [1, 2])
def test_real_gfs_in_grib_with_both_winds_in_one_message(edition, tmp_path):
    model = sample("swath/data/gfs/gfs.t12z.pgrbf120.2p5deg.grib2")
    if edition == 1:
        extract = sample("swath/data/gfs/gfs_2011011012_f120_surface.grib2")
        for index, change in enumerate((
                ["-r", "-s", "packingType=grid_simple"],
                ["-s", "edition=1", "-w", "shortName=t/10u/10v/pwat", "-S"],
                ["-s", "indicatorOfTypeOfLevel:i=200", "-w", "shortName=pwat"])):  # as NCEP has it
            model = tmp_path / f"{index}.grib"
            subprocess.run(["grib_set", *change, extract, model], check=True)
            extract = model
    made = model_at(tmp_path, model, np.array([1295092800.0]), (0.4, -179.2))
    assert float(made.model_temperature[0, 0]) == pytest.approx(299.6, abs=0.01)
    assert float(made.model_wind[0, 0]) == pytest.approx(np.hypot(9.17, 1.85), abs=0.01)
    assert float(made.model_tpw[0, 0]) == pytest.approx(29.8, abs=0.01)


def test_options_and_their_guards(tmp_path):
    amsua = sample(BRAZIL[0])
    (tmp_path / "limits.toml").write_text("tpw = [0, 40]\n")
    (tmp_path / "who.toml").write_text('producer = "LAB"\ninstitution = "A laboratory"\n')
    mwcdr("hydrology", amsua, "--limits", tmp_path / "limits.toml", "--metadata",
          tmp_path / "who.toml", "-o", tmp_path / "out")
    path = only(tmp_path / "out", "LAB_*.nc")
    assert float(fields(path).TPW.max()) == 40
    assert (xr.open_dataset(path).institution, xr.open_dataset(path).water_method) == (
        "A laboratory", "grody")
    for flags, status, message in (
            (["--asymmetry"], 1, "these are corrected already"),
            (["--method", "physical"], 2, "needs model fields"),
            (["--tpw-set", "N99"], 2, "must be one of N15, N16, N17"),
            (["--gfs", tmp_path / "who.toml"], 1, "is neither GRIB nor NetCDF")):
        assert message in mwcdr("hydrology", amsua, *flags, "-o", tmp_path / "no",
                                status=status).stderr


def test_the_asymmetry_term_changes_the_ocean_alone(tmp_path):
    orbit = sample("l1b/data/orbits/NSS.AMAX.NK.D14118.S0643.E0837.B8297374.WI")
    mwcdr("hydrology", orbit, "-o", tmp_path / "plain.nc")
    mwcdr("hydrology", orbit, "--asymmetry", "-o", tmp_path / "term.nc")
    plain, term = fields(tmp_path / "plain.nc"), fields(tmp_path / "term.nc")
    xr.testing.assert_equal(plain.T_sfc, term.T_sfc)
    assert 0.3 < float(abs(plain.TPW - term.TPW).quantile(0.95)) < 3
