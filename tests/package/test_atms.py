"""ATMS as an outside plugin: built against a moved install, which it leaves as it was."""
import hashlib
import re
import subprocess
from datetime import datetime

import atms_files as made
import ncep_dumps
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from harness import ROOT, files_in, sample
from mock_archive import MockArchive, dump_key
from summed_layers import assert_is_the_sum, define_layers
from swath_runs import seconds

SDR = "atms/SATMS_npp_d20181022_t0022213_e0022529_b36187_c20181022014936019618_noac_ops.h5"
GEO = "atms/GATMO_npp_d20181022_t0022213_e0022529_b36187_c20181022014936013060_noac_ops.h5"
BUFR = ["bufr/atms1.bufr", "bufr/atms_201.bufr"]
LAYERS = ["TLT", "TMT", "TTS", "TLS"]


def real(*names):
    return [sample(f"swath/data/{name}") for name in names]


def checksums(folder):
    return {path: hashlib.sha256(path.read_bytes()).digest()
            for path in folder.rglob("*") if path.is_file()}


class Plugin:
    def __init__(self, install, folder):
        self.install = install
        self.core = checksums(install.prefix)
        self.folder = install.build("atms", folder)

    def run(self, *words, **options):
        return self.install.run("mwcdr", *words, env={"MWCDR_PLUGIN_PATH": str(self.folder)},
                                **options)

    def swath(self, folder, *words):
        self.run("run", *words, "-s", "extras", "-o", folder / "swath.nc")
        return xr.load_dataset(folder / "swath.nc", decode_times=False)


@pytest.fixture(scope="module")
def atms(install, tmp_path_factory):
    plugin = Plugin(install, tmp_path_factory.mktemp("atms"))
    yield plugin
    assert checksums(install.prefix) == plugin.core, "building or using ATMS changed the core"


def test_the_core_does_not_name_it():
    found = subprocess.run(["grep", "-rliE", r"atms|s-?npp|noaa-?2[01]\b|jpss", "-I", "framework",
                            "sdk", "sensors", "plugins", "products"],
                           cwd=ROOT, capture_output=True, text=True, check=False)
    assert (found.returncode, found.stdout) == (1, "")


def test_it_brings_a_source_of_its_own(atms):
    with MockArchive() as archive:
        key = dump_key(datetime(2015, 1, 3, 6), "atms/atms")
        archive.files[key] = b"x" * 700
        done = atms.run("fetch", "nnja-atms", "--from", "2015-01", "--to", "2015-01", "--dry-run",
                        "--endpoint", archive.url)
    assert "700 bytes" in done.stdout + done.stderr


def test_one_library_adds_it_to_an_unchanged_core(atms, tmp_path):
    combined = made.write_noaa(tmp_path, "GATMO-SATMS", made.sdr(), made.geolocation())
    words = ["grid", combined, "--keep-thin", "-o", tmp_path / "grids"]
    assert "no known format" in atms.install.run("mwcdr", *words, status=1).stderr
    atms.run(*words)
    assert files_in(tmp_path / "grids", "*.nc") == sorted(f"NOAA-20_{x}_201903.nc" for x in LAYERS)
    assert files_in(atms.folder, "*.so") == ["atms.so"]
    assert len(atms.core) > 50 and checksums(atms.install.prefix) == atms.core
    assert "FAIL" not in atms.run("check", atms.folder / "atms.so").stdout


def test_it_passes_the_check_with_real_samples(atms):
    assert "ok    samples" in atms.run("check", atms.folder / "atms.so",
                                       *real(SDR, GEO, *BUFR)).stdout
    assert "FAIL  samples" in atms.run("check", atms.folder / "atms.so", *real(SDR, BUFR[0]),
                                       status=1).stdout


@pytest.mark.parametrize("names", [[SDR, GEO], BUFR[:1], BUFR[1:]])
def test_real_samples_give_the_inventory(atms, tmp_path, names):
    def listed(text):
        return pytest.approx([float(word) for word in re.split(r"\.\.| ", text)], abs=0.0051)
    row = pd.read_csv(*real("INVENTORY.tsv"), sep="\t", index_col="file").loc[names[0]]
    swath = atms.swath(tmp_path, *real(*names))
    assert (swath.platform, swath.instrument) == (row.satellite, row.instrument)
    assert swath.latitude.count() == row.footprints and "note_decoder" not in swath.attrs
    # The inventory has the footprints' whole seconds, and a scan's last is 1.7 s after its first.
    assert -0.1 < swath.scan_time[0] - seconds(row.start_utc) < 1
    assert -1.8 < swath.scan_time[-1] - seconds(row.end_utc) < 1
    for values, limits in (swath.latitude, row.lat_range), (swath.longitude, row.lon_range):
        assert [float(values.min()), float(values.max())] == listed(limits)
    first = (abs(swath.latitude - row.first_lat) + abs(swath.longitude - row.first_lon)) < 2e-4
    kelvin = swath.brightness_temperature.astype(float)
    assert list(kelvin.values[:, first.values][:, 0]) == listed(row.first_tb_by_channel)
    assert list(kelvin.mean(["scan", "fov"]).values) == listed(row.mean_tb_by_channel)
    assert not swath.quality_flag.any()
    assert (swath.ascending == int(swath.latitude[-1, 47] > swath.latitude[0, 47])).all()
    # The heights and the instrument's scan angles must give the file's own zenith angles.
    sines = (1 + swath.height.values[:, None] / 6371) * np.sin(np.radians(1.11 * np.r_[-47.5:48]))
    assert abs(np.degrees(np.arcsin(abs(sines))) - swath.zenith_angle).max() < 0.4


def test_geolocation_is_a_companion_and_its_absence_is_named(atms, tmp_path):
    sdr, geo, bufr = real(SDR, GEO, BUFR[0])
    said = atms.run("grid", geo, sdr, "--keep-thin", "-o", tmp_path / "pair").stderr
    assert "skipped" not in said and len(files_in(tmp_path / "pair", "S-NPP_*_201810.nc")) == 4
    said = atms.run("grid", sdr, bufr, "--keep-thin", "-o", tmp_path / "alone", status=3).stderr
    assert f"skipped {sdr}" in said and f"add {geo.name}" in said


def test_bufr_flags_and_kinds(atms, tmp_path):
    (tmp_path / "rules").write_text(
        "set unpack=1; set #6#channelDataQualityFlags=256; set #8#channelDataQualityFlags=512;"
        "set #9#channelDataQualityFlags=128; set #1#antennaTemperature=123; set pack=1; write;")
    atms.install.run("bufr_filter", "-o", "edited", "rules", *real(BUFR[0]), cwd=tmp_path)
    swath = atms.swath(tmp_path, tmp_path / "edited", "-s", "atms-bufr:kind=antenna")
    kelvin = swath.brightness_temperature
    assert kelvin.kind == "antenna" and (kelvin[0] == 123).all()
    assert list(swath.channel[kelvin.isnull().any(["scan", "fov"])]) == [6]
    assert list(swath.channel[swath.quality_flag.any("scan")]) == [6, 8]


@pytest.mark.parametrize("kind", ["antenna", "brightness"])
def test_real_messages_under_nceps_real_tables_give_what_eccodes_gives(atms, tmp_path, kind):
    dump, bufr = real("ncep/gdas.t00z.1bmhs.tm00.bufr_d", BUFR[1])
    tables = [b"BUFR" + text for text in dump.read_bytes().split(b"BUFR")[1:] if text[12] == 11]
    (tmp_path / "rules").write_text(
        "set unpack=1; set #6#channelDataQualityFlags=256; set #8#channelDataQualityFlags=512;"
        "set scanLevelQualityFlags=64; set #1#antennaTemperature=123; set pack=1; write;")
    atms.install.run("bufr_filter", "-o", "edited", "rules", bufr, cwd=tmp_path)
    for path in bufr, tmp_path / "edited":
        (tmp_path / "dump").write_bytes(b"".join(tables) + path.read_bytes())
        ours = atms.swath(tmp_path, tmp_path / "dump", "-s", f"atms-ncep:kind={kind}")
        theirs = atms.swath(tmp_path, path, "-s", f"atms-bufr:kind={kind}")
        assert "NCEP" in ours.note_decoder and ours.orbit_number == theirs.orbit_number
        assert ours.brightness_temperature.kind == kind
        xr.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-5)


@pytest.mark.parametrize("compressed", [True, False])
def test_a_dump_of_three_satellites(atms, tmp_path, compressed):
    cycle = datetime(2018, 6, 1, 6)
    (tmp_path / "dump").write_bytes(
        ncep_dumps.six_hours("ATMS", cycle, [224, 225, 226], 200, compressed=compressed))
    said = atms.run("run", tmp_path / "dump", "-o", tmp_path / "swaths").stderr
    assert "NOAA-21 was not yet launched" in said
    assert len(files_in(tmp_path / "swaths", "*.nc")) == 2
    swath = xr.load_dataset(tmp_path / "swaths/dump_NOAA-20_ATMS.nc", decode_times=False)
    flown = ncep_dumps.fly("ATMS", 225, datetime(2018, 6, 1, 3), 21600, 200)
    assert abs(ncep_dumps.track_of(swath, 225)["TMBR"] - flown["TMBR"]).max() < 0.0051
    said = atms.run("grid", tmp_path / "dump", "--atms-kind", "antenna", "--keep-thin", "-o",
                    tmp_path / "none", status=3).stderr
    assert "no usable temperature" in said  # The writer leaves TMANT missing.


def assert_as_made(swath, kind, expected):
    assert (swath.platform, swath.brightness_temperature.kind) == ("NOAA-20", kind)
    assert "unverified" in swath.note_decoder
    np.testing.assert_array_equal(swath.brightness_temperature, expected.transpose(2, 0, 1))
    assert abs(swath.scan_time - seconds(made.START) - made.SECONDS[:, 0]).max() < 0.002
    assert abs(swath.height - 830).max() < 0.01


def test_aggregated_sdr_with_fill_and_flags(atms, tmp_path):
    sdr, geo, expected = made.sdr(), made.geolocation(), made.KELVIN.copy()
    counts, _, times, _, channel_flags = sdr.values()
    counts[3, 4, 5], expected[3, 4, 5] = 65528, np.nan
    channel_flags[15, 7], expected[15, :, 7] = 2, np.nan
    channel_flags[16, 7] = 1
    times[2, :5] = -993
    geo["All_Data/ATMS-SDR-GEO_All/Latitude"][6, 7] = -999.3
    swath = atms.swath(tmp_path, made.write_noaa(tmp_path, "SATMS", sdr),
                       made.write_noaa(tmp_path, "GATMO", geo))
    assert_as_made(swath, "brightness", expected)
    assert np.argwhere(swath.longitude.isnull().values).tolist() == [[6, 7]]
    assert list(swath.quality_flag[7, 14:17]) == [0, 0x40, 0x04]


def test_tdr_and_geolocation_of_other_scans(atms, tmp_path):
    tdr = made.write_noaa(tmp_path, "TATMS", made.tdr())
    geo = made.write_noaa(tmp_path, "GATMO", made.geolocation())
    assert_as_made(atms.swath(tmp_path, tdr, geo), "antenna", made.KELVIN)
    words = ["grid", tdr, geo, "-o", tmp_path / "grids"]
    assert "no brightness" in atms.run(*words, "--atms-kind", "brightness", status=1).stderr
    made.write_noaa(tmp_path, "GATMO", made.geolocation(late=8 / 3))
    assert "of other scans" in atms.run(*words, status=1).stderr


def test_nasa_level_1b_says_that_it_is_unverified(atms, tmp_path):
    variables, expected = made.nasa(), made.KELVIN.copy()
    variables["instrument_state"][1, 2], expected[1, 2] = 2, np.nan
    variables["antenna_temp_qc"][3, 4, 5:7], expected[3, 4, 6] = (1, 2), np.nan
    path = made.write_file(tmp_path / "granule.nc", variables, platform="J1")
    assert_as_made(atms.swath(tmp_path, path), "antenna", expected)


def test_its_layers_match_those_of_amsu_a(atms, tmp_path):
    def shares(instrument):
        atms.run("weights", "--instrument", instrument, "-o", tmp_path / instrument)
        file = xr.load_dataset(tmp_path / instrument / "weights.nc")
        air = file.weight * file.thickness
        return np.dstack([air, file.surface_weight]), file.layer_name.values
    (ours, names), (theirs, their_names) = shares("ATMS"), shares("AMSU-A")
    assert len(names) == 4 and list(names) == list(their_names)
    assert abs(ours - theirs).sum(-1).max() < 0.005


def test_a_layer_may_sum_its_channels(atms, tmp_path):
    own = f"definitions={define_layers(tmp_path, 'ATMS')}"
    steps = ["simulate:satellites=S-NPP,from=2013-07,to=2013-07,days=1,footprints=20000",
             f"angle:{own}", f"diurnal:{own}", f"layer:{own}", "grid:keep-thin"]
    atms.run("run", *(word for step in steps for word in ("-s", step)), "-o", tmp_path)
    assert_is_the_sum(lambda layer: xr.load_dataset(
        tmp_path / f"S-NPP_{layer}_201307.nc").brightness_temperature, 1e-4)


# Truth and grids are stages of one run, since they share the costly radiative transfer.
FLIGHT = {
    "flaws.csv": """platform,months,offset_k,view_offset_k
NOAA-14,2004-01/2004-12,-0.4,0
NOAA-15,2004-01/2004-12 2012-01/2012-12,-0.25,0.4
S-NPP,2012-01/2013-12,0.35,0.3
""",
    "recipes/fly.toml": """summary = "Simulated grids"
step = [
  { name = "simulate", expose = ["from", "to", "flaws", "days", "footprints", "seed"] },
  { name = "angle" }, { name = "diurnal" }, { name = "layer" },
  { name = "grid", options = { min-days = 0 } }, { name = "write", options = { deflate = 0 } },
]
""",
    "recipes/trial.toml": """summary = "The truth, and a simulated record"
stage = [
  { recipe = "simulate", parameters = { make = "truth" } },
  { recipe = "fly", only = "nothing", output = "{output}/grids" },
  { recipe = "merge" },
]
"""}


def test_a_simulated_record_that_ends_on_atms_has_no_step(atms, tmp_path):
    def yearly_errors(layer, kind):
        [path] = tmp_path.glob(f"uat4_tb_*_{kind}_ch{layer}_*.nc")
        record, truth = (xr.load_dataset(file).brightness_temperature.sel(time=slice("2012", None))
                         for file in (path, tmp_path / f"truth/{layer}.nc"))
        error = record - truth.values[:len(record)]
        means = error.weighted(np.cos(np.radians(error.latitude))).mean(["latitude", "longitude"])
        return means.values.reshape(-1, 12).mean(1)
    (tmp_path / "recipes").mkdir()
    for name, text in FLIGHT.items():
        (tmp_path / name).write_text(text)
    atms.run("trial", "--plugin-path", tmp_path, "--from", "2004-01", "--to", "2013-12", "--flaws",
             tmp_path / "flaws.csv", "--days", 10, "--footprints", "MSU:20000+AMSU-A:50000+100000",
             "--draws", 0, "--all-months", "-o", tmp_path)
    for layer in LAYERS:
        assert len(files_in(tmp_path, f"*-only_ch{layer}_*.nc")) == 3
        before, after = yearly_errors(layer, "avrg")
        apart = yearly_errors(layer, "ATMS-only")[0] - yearly_errors(layer, "AMSU-A-only")[0]
        print(f"{layer}: {apart:+.3f} K apart, and a step of {after - before:+.4f} K")
        assert abs(apart) > 0.1 and abs(after - before) < 0.02, layer
