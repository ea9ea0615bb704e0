"""Real BUFR, Aqua and IODA files, against an inventory that other programs made of them."""
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from harness import mwcdr, sample
from swath_runs import refusal, run_swath, seconds

AQUA = "aqua/AIRS.2012.07.03.226.L1B.AMSU_Rad.v5.0.0.0.G12186110824.hdf"
GLOBAL = ["ioda/amsua_metop-b.20211211T210000Z.nc4", "ioda/amsua_n19.20211211T210000Z.nc4"]
NCEP = "ncep/gdas.t00z.1bmhs.tm00.bufr_d"
BUFR = [f"bufr/{name}.bufr" for name in (
    "aaen_55 aben_55 amsa_55 amse_55 amsu-a-noaa-19 amsu_55 atov_55 mhsa_55 mhsb_55 mhse_55 "
    "obs3-3.1").split()]
FILES = [AQUA, NCEP, "ioda/amsua_n19.hofx.2020-12-14T21Z.nc4", *GLOBAL, *BUFR]


def swath_sample(name):
    return sample(f"swath/data/{name}")


def numbers(text):
    return [float(word.replace("NA", "nan")) for word in text.replace("..", " ").split()]


def test_no_sample_of_these_instruments_is_left_out():
    rows = pd.read_csv(swath_sample("INVENTORY.tsv"), sep="\t")
    assert sorted(rows[rows.instrument.isin(["AMSU-A", "AMSU-B", "MHS"])].file) == sorted(FILES)


@pytest.mark.parametrize("name", FILES)
def test_times_positions_and_channel_means(tmp_path, name):
    row = pd.read_csv(swath_sample("INVENTORY.tsv"), sep="\t", index_col="file").loc[name]
    swath = run_swath(tmp_path, swath_sample(name))
    assert swath.platform in row.satellite and swath.instrument == row.instrument
    assert swath.latitude.count() == row.footprints
    # The inventory has whole seconds of footprints, and a scan starts up to 6 s before its last.
    partial = 6 if name.startswith(("ioda", "ncep")) else 0
    assert -1 <= seconds(row.start_utc) - swath.scan_time.min() <= 1 + partial
    assert -1 <= seconds(row.end_utc) - swath.scan_time.max() <= 7
    assert (swath.scan_time.diff("scan") > 1.5).all()
    longitude = swath.longitude % 360 if name.startswith("ioda") else swath.longitude
    for values, limits in ((swath.latitude, row.lat_range), (longitude, row.lon_range)):
        np.testing.assert_allclose([values.min(), values.max()], numbers(limits), atol=0.0051)
    first = (abs(swath.latitude - row.first_lat) + abs(longitude - row.first_lon)).values < 2e-4
    temperature = swath.brightness_temperature.astype(float)
    np.testing.assert_allclose(temperature.values[:, first][:, 0],
                               numbers(row.first_tb_by_channel), atol=0.0051)
    np.testing.assert_allclose(temperature.mean(["scan", "fov"]),
                               numbers(row.mean_tb_by_channel), atol=0.0051)
    assert ((swath.height > 690) & (swath.height < 900)).mean() > 0.95


@pytest.mark.parametrize("name", [NCEP, AQUA, "bufr/amsa_55.bufr", "bufr/amse_55.bufr"])
def test_direction_of_flight_agrees_with_the_track(tmp_path, name):
    swath = run_swath(tmp_path, swath_sample(name))
    northward = swath.latitude.isel(fov=swath.sizes["fov"] // 2).diff("scan")
    clear = abs(northward) > 0.05
    assert clear.sum() > 15
    assert (swath.ascending[1:] == (northward > 0))[clear].all()


@pytest.mark.parametrize("name", [AQUA, GLOBAL[1]])
def test_two_containers_joined_into_one_file_are_reported(tmp_path, name):
    joined = tmp_path / name.split("/")[1]
    joined.write_bytes(swath_sample(name).read_bytes() * 2)
    assert "another file that was joined" in run_swath(tmp_path, joined, status=3).stderr


def test_aqua_has_targets_and_both_kinds(tmp_path):
    brightness = run_swath(tmp_path, swath_sample(AQUA))
    antenna = run_swath(tmp_path, swath_sample(AQUA), "aqua:kind=antenna")
    assert antenna.brightness_temperature.kind == "antenna"
    offsets = pd.read_csv(swath_sample("aqua/aqua_tb_minus_ta.tsv"), sep="\t", index_col="fov")
    difference = brightness.brightness_temperature - antenna.brightness_temperature
    np.testing.assert_allclose(difference.mean("scan").T, offsets, atol=0.001)
    targets = brightness.target_temperature.sel(channel=[5, 7, 9]).mean("scan") - 273.15
    np.testing.assert_allclose(targets, [1.3, 4.2, 4.2], atol=0.1)


def test_cut_files_give_what_is_whole(tmp_path, leaky_libraries):
    for name in ("bufr/mhsa_55.bufr", NCEP):
        raw = swath_sample(name).read_bytes()
        swath = run_swath(tmp_path, raw[:len(raw) // 2 + 99], status=3)
        assert swath.latitude.count() > 400 and "cut or damaged: 1 of" in swath.stderr
    assert "cut or damaged" in refusal(tmp_path, swath_sample(AQUA).read_bytes()[:300000])


def test_one_bufr_file_may_hold_several_satellites(tmp_path):
    names = ("bufr/amse_55.bufr", "bufr/mhse_55.bufr", "bufr/aaen_55.bufr")
    (tmp_path / "feed").write_bytes(b"\r\nISXX01 EUMS\r\n".join(
        swath_sample(name).read_bytes() for name in names))
    mwcdr("run", tmp_path / "feed", "-o", tmp_path / "out")
    found = {path.name: int(xr.load_dataset(path).latitude.count())
             for path in (tmp_path / "out").glob("*.nc")}
    assert found == {"feed_MetOp-A_AMSU-A.nc": 630, "feed_MetOp-A_MHS.nc": 1170,
                     "feed_NOAA-18_AMSU-A.nc": 420}


def test_bufr_messages_out_of_order_give_the_same_scans(tmp_path):
    raw = swath_sample("bufr/amsa_55.bufr").read_bytes()
    backward = [b"BUFR" + message for message in reversed(raw.split(b"BUFR")[1:])]
    assert run_swath(tmp_path, raw).equals(run_swath(tmp_path, backward))


@pytest.mark.parametrize("version", [1, 99])
def test_bufr_with_tables_that_eccodes_lacks(tmp_path, version):
    raw = swath_sample("bufr/atov_55.bufr").read_bytes()
    relabelled = raw[:18] + bytes([version]) + raw[19:]
    assert run_swath(tmp_path, raw).equals(run_swath(tmp_path, relabelled))


def test_uncompressed_bufr_with_flags(tmp_path):
    if not shutil.which("bufr_filter"):
        pytest.skip("no bufr_filter")
    values = {"satelliteIdentifier": 209, "satelliteSensorIndicator": 11, "year": 2010, "month": 1,
              "day": 2, "hour": 3, "minute": 4, "second": 5, "scanLineNumber": 1, "latitude": 7}
    arrays = {key: [value] * 3 for key, value in values.items()} | {
        "fieldOfViewNumber": [1, 2, 3], "longitude": [20, 21, 22],
        "fieldOfViewQualityFlagsForAtovs": [0, 1 << 21, 0],
        "tovsOrAtovsOrAvhrrInstrumentationChannelNumber": list(range(43, 48)) * 3,
        "channelQualityFlagsForAtovs": [0] * 13 + [1 << 19, 1 << 22],
        "brightnessTemperature": list(range(230, 245))}
    (tmp_path / "rules").write_text(
        "set numberOfSubsets=3; set compressedData=0; set unexpandedDescriptors={310010};"
        + "".join(f"set {key}={{{str(row)[1:-1]}}};" for key, row in arrays.items())
        + "set pack=1; write;")
    subprocess.run(["bufr_filter", "-o", tmp_path / "made", tmp_path / "rules",
                    swath_sample("bufr/obs3-3.1.bufr")], check=True)
    wanted = np.arange(230.0, 245).reshape(3, 5).T
    wanted[1, 1] = wanted[4, 2] = np.nan
    swath = run_swath(tmp_path, tmp_path / "made")
    np.testing.assert_array_equal(swath.brightness_temperature[:, 0, :3], wanted)


def test_a_renamed_ioda_file_needs_its_satellite(tmp_path):
    raw = swath_sample(GLOBAL[1]).read_bytes()
    assert "names no satellite" in refusal(tmp_path, raw)
    swath = run_swath(tmp_path, raw, "ioda:platform=noaa19,kind=brightness")
    assert (swath.platform, swath.brightness_temperature.kind) == ("NOAA-19", "brightness")
    assert swath.sizes["scan"] <= 6 * 450 + 1


def test_ioda_of_noaa_15_may_be_corrected_already(tmp_path):
    raw = swath_sample(GLOBAL[1]).read_bytes()
    for options, warns in ("noaa15", True), ("noaa15,kind=brightness", False), ("noaa19", False):
        assert ("1bamua" in run_swath(tmp_path, raw, f"ioda:platform={options}").stderr) == warns


def test_two_ioda_files_give_a_record_without_tlt_or_target_factors(tmp_path):
    done = mwcdr("record", *map(swath_sample, GLOBAL), "--keep-thin", "-o", tmp_path)
    assert not list(tmp_path.rglob("*TLT*"))
    assert "no TLT for NOAA-19 2021-12: it needs whole half scans" in done.stderr
    for layer, kelvin in (("TMT", 250), ("TTS", 226), ("TLS", 211)):
        (path,) = tmp_path.rglob(f"*avrg_ch{layer}_*.nc")
        record = xr.load_dataset(path, decode_times=False)
        assert record.brightness_temperature.count() > 2000
        assert record.brightness_temperature.mean() == pytest.approx(kelvin, abs=4)
        attributes = " ".join(map(str, record.attrs.values()))
        assert "no target factor was fitted" in attributes
        assert len(list(tmp_path.rglob(f"*_{layer}_202112.nc"))) == 2
