"""The formats without a real sample, on files that the tests write: see sensor_files.py."""
import netCDF4
import numpy as np
import pandas as pd
import pytest
import sensor_files as made
from harness import mwcdr, sample
from sensor_files import put
from swath_runs import refusal, run_swath, seconds


def assert_every_scan(swath, kelvin, tolerance=0.001):
    found = swath.brightness_temperature.transpose("scan", ...)
    np.testing.assert_allclose(found, np.broadcast_to(kelvin, found.shape), rtol=0, atol=tolerance)


@pytest.mark.parametrize("instrument, platform, first", [("AMSU-B", "NOAA-16", 16),
                                                         ("MHS", "NOAA-18", 1)])
def test_humidity_sounders_across_the_new_year(tmp_path, instrument, platform, first):
    swath = run_swath(tmp_path, made.humidity_file(instrument))
    assert (swath.platform, swath.instrument, swath.channel[0]) == (platform, instrument, first)
    assert_every_scan(swath, made.humidity_kelvin())
    np.testing.assert_allclose(swath.scan_time - seconds("2009-01-01"), -10 + np.arange(6) * 8 / 3,
                               atol=0.001)
    np.testing.assert_allclose(swath.target_temperature, 285, atol=0.001)
    np.testing.assert_allclose(swath.longitude[0], made.positions(0, 90)[:, 1], atol=1e-4)
    np.testing.assert_allclose(swath.zenith_angle[0, [0, 89]], 57.85)
    assert (swath.orbit_number, swath.last_orbit_number) == (18699, 18700)
    assert "unverified" in swath.note_decoder


def test_mhs_flags_lose_only_what_they_name(tmp_path):
    records = made.humidity_file("MHS")
    records[1][22] = 2  # not scanning
    records[2][2673] = 0x02  # view 10 is mispointed
    put(records[3], 32 + 2 * 2, "H", 0x10)  # channel 3 has no space counts
    put(records[4], 24, "I", 1 << 31)
    put(records[5], 24, "I", [1 << 29, 1 << 11])  # harmless
    missing = np.zeros((5, 6, 90), bool)
    missing[:, 0] = missing[:, 1, 9] = missing[2, 2] = missing[:, 3] = True
    assert (run_swath(tmp_path, records).brightness_temperature.isnull() == missing).all()


def test_amsub_interference_follows_the_transmitters(tmp_path):
    records = made.humidity_file("AMSU-B")
    nodes = np.r_[1, 5:91:5]
    table = np.zeros((4, 21, 5))
    table[0, :19, 1] = nodes**2 / 25 * (nodes > 1)  # a parabola, which the slopes reproduce
    table[1, :19, 2] = 500  # this transmitter is off
    table[3, :19, 4] = -40
    put(records[0], 1000, "h", table)
    put(records[0], 1848, "h", [1000, 1000, 0, 2000])
    for record in records[1:]:
        put(record, 2792, "h", [100, 0, 77, 60, 40])
    counts = made.HUMIDITY_COUNTS.astype(float)
    counts[:, 1] += np.rint(np.arange(1, 91)**2 / 25)
    counts[:, 4] -= 20
    beyond_first_nodes = slice(9, None)
    assert_every_scan(run_swath(tmp_path, records).isel(fov=beyond_first_nodes),
                      made.humidity_kelvin(counts)[:, beyond_first_nodes])
    assert_every_scan(run_swath(tmp_path, records, "amsub:interference=no"), made.humidity_kelvin())


@pytest.mark.parametrize("code, year, length, prefix, platform", [
    (1, 1979, 440, 0, "TIROS-N"), (1, 1990, 440, 122, "NOAA-11"), (3, 1999, 437, 512, "NOAA-14"),
    (3, 2000, 440, 0, "NOAA-14"), (5, 1993, 437, 0, "NOAA-12")])
def test_msu_of_either_length_across_the_new_year(tmp_path, code, year, length, prefix, platform):
    swath = run_swath(tmp_path, [b" " * prefix, *made.msu_file(code, year, length)])
    assert swath.platform == platform
    assert_every_scan(swath, made.msu_kelvin(), 0.02)  # the intercept's last bit is 0.01 K
    np.testing.assert_allclose(swath.scan_time - seconds(f"{year + 1}-01-01"),
                               -60 + 25.6 * np.arange(8), atol=0.001)
    np.testing.assert_allclose(swath.target_temperature, made.MSU_TARGET, atol=0.02)
    assert swath.orbit_number == 10567 and "unverified" in swath.note_decoder
    assert ("note_nonlinearity" in swath.attrs) == (platform == "NOAA-12")


def test_a_file_across_the_new_year_is_gridded_in_both_months(tmp_path):
    records = made.msu_file()
    records[0][10:12] = records[0][2:4]  # The header's end keeps the old day.
    (tmp_path / "msu").write_bytes(b"".join(records))
    mwcdr("grid", tmp_path / "msu", "--keep-thin", "--layer", "TMT", "-o", tmp_path / "out")
    counts = {path.name: netCDF4.Dataset(path)["count"][:].sum()
              for path in (tmp_path / "out").glob("*.nc")}
    assert counts == {"NOAA-9_TMT_198612.nc": 3 * 9, "NOAA-9_TMT_198701.nc": 5 * 9}


def test_msu_needs_no_name(tmp_path):
    records = made.msu_file()
    records[0][40:82] = bytes(range(200, 242))
    swath = run_swath(tmp_path, records)
    assert swath.platform == "NOAA-9" and "orbit_number" not in swath.attrs


def test_msu_thermometers_from_a_table(tmp_path):
    rows = [f"noaa-09,{prt},{10 + i / 4},0.5,0" for i, prt in enumerate(("1A", "1B", "2A", "2b"))]
    (tmp_path / "prt.csv").write_text("\n".join(["platform,prt,e0,e1,e2", *rows]))
    records = made.msu_file()
    for record in records[1:]:
        made.put_msu_thermometers(record, [[1600, 1600], [1900, 1900]])
    swath = run_swath(tmp_path, records, f"msu:thermometers={tmp_path}/prt.csv")
    first, second = 10.125 + (495.6 + 107.8 * 0.5) / 2, 10.625 + (495.6 + 107.8 * 0.6) / 2
    np.testing.assert_allclose(swath.target_temperature[:, 0], [first, first, second, second],
                               atol=0.001)


@pytest.mark.parametrize("offset, code, values, check", [
    (112, "h", [8500], "height"), (114, "h", [56], "zenith angle"), (132, "h", [0, 0], "views 5"),
    (48, "i", [0, 2**22, 0, 0] * 4, "normalisation"), (342, "H", [900] * 4, "space view"),
    (358, "H", [2000] * 4, "warm view"), (248, "H", [1500], "channel 2"), (4, "I", None, "25.6")])
def test_msu_self_checks_name_what_fails(tmp_path, offset, code, values, check):
    records = made.msu_file()
    for scan, record in enumerate(records[1:]):
        put(record, offset, code, values or 8000 * scan)
    assert check in refusal(tmp_path, records)


def test_msu_of_another_record_length_is_refused(tmp_path):
    assert "neither 440 nor 437" in refusal(tmp_path, [part[:280] for part in made.msu_file()])


@pytest.mark.parametrize("instrument, views, channels", [("AMSU-A", 30, 15), ("MHS", 90, 5)])
def test_eps_native(tmp_path, instrument, views, channels):
    records = made.eps_file(instrument)
    swath = run_swath(tmp_path, records)
    assert (swath.platform, swath.instrument, swath.orbit_number) == ("MetOp-B", instrument, 11423)
    assert_every_scan(swath, made.eps_kelvin(views, channels), 0.01)  # the last bit is 0.02 K
    np.testing.assert_array_equal(swath.scan_time - seconds("2009-01-01"), [-10, -2, 6, 14])
    assert (swath.ascending == 1).all() and (swath.height == 827.5).all()
    assert run_swath(tmp_path, b"".join(records)[:-9], status=3).sizes["scan"] == 3
    put(records[2], 4, "I", 2**32 - 1)
    assert "no whole scan" in refusal(tmp_path, records)


def test_eps_band_constants_may_be_stored_either_way_round(tmp_path):
    records = made.eps_file("MHS")
    put(records[1], 418, "i", [[1e6 * v, -1e6 * b / c, 1e6 / c] for v, b, c in made.MHS_BANDS])
    assert_every_scan(run_swath(tmp_path, records), made.eps_kelvin(90, 5), 0.01)


def test_eps_flags_that_are_always_set_lose_nothing(tmp_path):
    records = made.eps_file("AMSU-A")
    scans = [record for record in records if len(record) == 3464]
    for scan in scans[:3]:
        scan[2451 + 2 * 4] = 0x20  # channel 5 has no good warm counts
    scans[1][2451 + 2 * 4] |= 0x10  # nor space counts
    scans[2][2451 + 2 * 6] = 0x20
    put(scans[3], 2442, "I", 1 << 31)
    swath = run_swath(tmp_path, records, "extras")
    missing = np.zeros((15, 4), bool)
    missing[4, 1] = missing[6, 2] = missing[:, 3] = True
    assert (swath.brightness_temperature.isnull().any("fov") == missing).all()
    assert (swath.quality_flag[4, :3] == 0x40).all()


def test_eps_amsua_has_the_targets_of_its_sounding_channels(tmp_path):
    table = pd.read_csv(sample("archives/data/metop_amsua_target_polynomials.csv"))
    for platform, code in ("MetOp-B", b"M01"), ("MetOp-C", b"M03"):
        records = [record.replace(b"M01", code) for record in made.eps_file("AMSU-A")]
        for row in table[table.platform == platform].itertuples():
            kelvin = {"A1-1": 285, "A1-2": 288, "A2": 280}[row.module]
            roots = np.roots([row.k3, row.k2, row.k1, row.k0 - kelvin])
            for record in (record for record in records if len(record) == 3464):
                put(record, row.eps_offset, "H", roots[np.argmin(abs(roots - 17000))].real)
        put(records[2], 3300, "H", 32767)
        swath = run_swath(tmp_path, records)
        wanted = [np.nan] * 2 + [288] * 3 + [285] * 2 + [288] + [285] * 7
        np.testing.assert_allclose(swath.target_temperature.T, [wanted] * 4, atol=0.002)
        assert swath.platform == platform
    metop_a = [record.replace(b"M03", b"M02") for record in records]
    assert "target_temperature" not in run_swath(tmp_path, metop_a)


def test_ncep_msu_with_its_shorter_layout(tmp_path):
    swath = run_swath(tmp_path, made.ncep_message(205))
    assert (swath.platform, swath.instrument, swath.sizes["scan"]) == ("NOAA-14", "MSU", 2)
    assert_every_scan(swath, 200 + 10 * np.arange(1, 5)[:, None] + np.arange(1, 12))
    np.testing.assert_allclose(swath.scan_time - seconds("1999-03-09T12"), [0, 25.6], atol=0.3)
    np.testing.assert_allclose(swath.height, 850)


def write_fcdr(path, views, names):
    suffix, fill = ("_a2", -999) if views == 30 else ("", -99)
    with netCDF4.Dataset(path, "w") as file:
        for name, length in (("nscan", 4), ("npixel", views), ("nchan", len(names))):
            file.createDimension(name, length)

        def add(name, values, kind="f4", dimensions=("nscan", "npixel")):
            file.createVariable(name, kind, dimensions)[:] = values

        places, data = "Geolocation_Time_Fields/", "Data_Fields/"
        add(places + "scan_time_since98", [3e8, 3e8 + 8, 3e8 + 16, 0], "f8", ("nscan",))
        add(places + "latitude" + suffix, np.repeat([[1], [2], [3], [fill]], views, 1))
        add(places + "longitude" + suffix, np.tile(np.linspace(-109, -89, views), (4, 1)))
        angle = np.radians(np.linspace(-1, 1, views) * (48.333 if views == 30 else 49.444))
        incidence = np.degrees(np.arcsin((1 + 830 / 6371) * np.sin(angle)))
        add(data + "earth_incidence_angle" + suffix, np.tile(incidence, (4, 1)))
        add(data + "orbital_mode", [0, 0, 1, -1], "i1", ("nscan",))
        add(data + "surface_type" + suffix, np.repeat([[0], [1], [2], [-99]], views, 1), "i1")
        flags = np.zeros((4, len(names)))
        flags[0, 0], flags[1, 1] = 4, 128
        add(data + "flag_brightness_temperature", flags, "u1", ("nscan", "nchan"))
        for i, name in enumerate(names):
            add(data + name, np.repeat([[200 + i]] * 3 + [[fill]], views, 1))
    return path


def test_fcdr_amsua(tmp_path):
    names = [f"fcdr_brightness_temperature_{gigahertz}" for gigahertz in (23, 31, 50, 89)]
    path = tmp_path / "CICS_V00R01_AMSUA_FCDR_MOA_D07185_S052000_E070000_B0905556.nc"
    swath = run_swath(tmp_path, write_fcdr(path, 30, names), "extras")
    np.testing.assert_array_equal(swath.surface_type[:, 0], [0, 1, 2, -1])
    np.testing.assert_array_equal(swath.quality_flag[0], [4, 128, 0, 0])
    assert (swath.platform, swath.intercalibrated_to) == ("MetOp-A", "NOAA-15")
    assert (swath.orbit_number, swath.last_orbit_number) == (9055, 9056)
    assert swath.scan_time[0] == seconds("1998-01-01") + 3e8
    wanted = np.full((15, 4), np.nan)
    wanted[[0, 1, 2, 14], 0] = wanted[[0, 1, 2, 14], 2] = 200, 201, 202, 203
    np.testing.assert_array_equal(swath.brightness_temperature[:, :, 0], wanted)
    np.testing.assert_array_equal(swath.ascending, [1, 1, 0, np.nan])
    np.testing.assert_allclose(swath.height[:3], 830, atol=0.1)


def test_fcdr_humidity_names_are_never_guessed(tmp_path):
    names = [f"fcdr_{letter}" for letter in "edcba"]
    raw = write_fcdr(tmp_path / "x_N18_y.nc", 90, names)
    with netCDF4.Dataset(raw, "a") as file:
        file.platform = "NOAA-18 > National Oceanic and Atmospheric Administration - 18"
    assert "set the option variables" in refusal(tmp_path, raw.read_bytes())
    swath = run_swath(tmp_path, raw, "fcdr:variables=" + "+".join(names))
    assert (swath.instrument, swath.intercalibrated_to) == ("MHS", "NOAA-18")
    np.testing.assert_array_equal(swath.brightness_temperature[:, 0, 0], 200 + np.arange(5))


def test_fcdr_may_be_named_like_level_1b(tmp_path):
    names = [f"fcdr_brightness_temperature_{channel}" for channel in range(1, 6)]
    path = write_fcdr(tmp_path / "NSS.MHSX.NP.D10001.S0005.E0150.B0464041.GC.nc", 90, names)
    assert run_swath(tmp_path, path).platform == "NOAA-19"
    said = mwcdr("run", path.rename(tmp_path / "x.nc"), "-o", tmp_path / "out", status=1).stderr
    assert "nor its name gives a satellite" in said
