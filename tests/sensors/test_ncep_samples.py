"""Files that NCEP's own programs wrote, against NCEP's library and against level 1b."""
from datetime import datetime

import ncep_dumps
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from harness import files_in, mwcdr, sample
from swath_runs import ORBITS, run_swath, seconds

KINDS = {"mhs_interference_by_ncep.bufr": "antenna",
         "ncep_amsua_n15_021023.bufr": "brightness",
         "ncep_amsua_n15_021023_uncompressed.bufr": "brightness",
         "ncep_amsua_n15_021123.bufr": "antenna",
         "ncep_amsua_n15_old_layout.bufr": "brightness",  # by its type; its maker put in the other
         "ncep_msu_n14_simulated.bufr": "antenna",
         "ncep_msu_n14_simulated_uncompressed.bufr": "antenna"}


def archived(name):
    return sample(f"archives/data/{name}")


def expected():
    return pd.read_csv(archived("expected_ncep.tsv"), sep="\t", index_col="file")


def both_nodes(grid):
    return grid.brightness_temperature.astype(float).weighted(grid["count"]).mean("branch")


def test_no_sample_is_left_out():
    assert sorted(expected().index) == sorted(KINDS) == files_in(archived(""), "*.bufr")


@pytest.mark.parametrize("name", KINDS)
def test_each_gives_what_nceps_library_reads(tmp_path, name):
    row = expected().loc[name]
    swath = run_swath(tmp_path, archived(name))
    assert swath.platform == {205: "NOAA-14", 206: "NOAA-15", 223: "NOAA-19"}[row.wmo_satellite]
    assert swath.latitude.count() == row.footprints and "warning" not in swath.stderr
    assert swath.brightness_temperature.kind == KINDS[name]
    assert "note_early_layout" not in swath.attrs
    first = swath.isel(scan=0, fov=row.first_fov - 1)
    assert abs(first.scan_time - seconds(row.first_time[:16]) - int(row.first_time[17:])) <= 0.55
    np.testing.assert_allclose([first.latitude, first.longitude, first.zenith_angle, first.height],
                               [row.first_lat, row.first_lon, row.first_zenith,
                                row.first_height_m / 1000], rtol=1e-7)
    np.testing.assert_array_equal(first.brightness_temperature,
                                  np.array(row.first_temperatures_K.split(), np.float32))
    np.testing.assert_allclose(swath.brightness_temperature.astype(float).mean(["scan", "fov"]),
                               np.array(row.mean_by_channel_K.split(), float), rtol=0, atol=0.00051)


@pytest.mark.parametrize("name", ["ncep_amsua_n15_021023", "ncep_msu_n14_simulated"])
def test_compression_changes_nothing(tmp_path, name):
    assert run_swath(tmp_path, archived(f"{name}.bufr")).equals(
        run_swath(tmp_path, archived(f"{name}_uncompressed.bufr")))


@pytest.mark.parametrize("name, flags", [("021023", ["--antenna"]), ("021123", ["--antenna"]),
                                         ("021123", [])])
def test_both_types_of_noaa_15_give_the_grids_of_level_1b(tmp_path, name, flags):
    orbit = bytearray(sample(ORBITS[1]).read_bytes()[:121 * 2560])
    orbit[144:146] = (120).to_bytes(2, "big")
    (tmp_path / "orbit").write_bytes(orbit)
    dump = archived(f"ncep_amsua_n15_{name}.bufr")
    for folder, path in ("l1b", tmp_path / "orbit"), ("ncep", dump):
        mwcdr("grid", path, *flags, "--keep-thin", "-o", tmp_path / folder)
    assert len(files_in(tmp_path / "l1b", "*.nc")) == 4
    for grid in files_in(tmp_path / "l1b", "*.nc"):
        ours, theirs = (xr.load_dataset(tmp_path / folder / grid) for folder in ("ncep", "l1b"))
        assert ours.kind == theirs.kind == ("brightness" if flags else "antenna")
        # Dumps have no flag for the node, and the scan at the turn of the orbit may get the other.
        assert abs(ours["count"] - theirs["count"]).sum() <= 2 * 30
        assert ours["count"].sum("branch").equals(theirs["count"].sum("branch"))
        difference = both_nodes(ours) - both_nodes(theirs)
        rms, most = float(np.sqrt((difference**2).mean())), float(abs(difference).max())
        print(f"{grid}: {float(difference.mean()):+.4f} K, rms {rms:.4f}, at most {most:.4f}")
        # TLT magnifies the dump's rounding to 0.01 K, and some of these cells have one half scan.
        assert difference.count() > 50 and (rms if "TLT" in grid else most) < 0.02, grid


def test_mhs_is_corrected_for_interference_as_by_ncep(tmp_path):
    ours, theirs = (run_swath(tmp_path, archived(f"mhs_interference_{name}")).brightness_temperature
                    for name in ("simulated.l1b", "by_ncep.bufr"))
    assert ours.count() == theirs.count() == 18000 and abs(ours - theirs).max() < 0.023


def test_a_dump_parted_from_its_tables_is_read_with_a_warning(tmp_path):
    for name in KINDS.keys() - {"ncep_amsua_n15_old_layout.bufr"}:
        raw = archived(name).read_bytes()
        swath = run_swath(tmp_path, [b"BUFR" + message for message in raw.split(b"BUFR")[1:]
                                     if message[12] != 11])
        assert "it has no tables" in swath.stderr and swath.equals(run_swath(tmp_path, raw))


def test_the_tests_writer_packs_as_ncep_does(tmp_path):
    """Its data go under the tables of a real dump, and must come out as under its own."""
    real = sample("swath/data/ncep/gdas.t00z.1bmhs.tm00.bufr_d").read_bytes()
    real_tables = [b"BUFR" + message for message in real.split(b"BUFR")[1:] if message[12] == 11]
    for instrument, code in ("MSU", 205), ("AMSU-A", 206), ("AMSU-B", 206), ("MHS", 209):
        track = ncep_dumps.fly(instrument, code, datetime(2006, 1, 1), 60)
        raw = ncep_dumps.dump(instrument, [track])
        data = [b"BUFR" + message for message in raw.split(b"BUFR")[1:] if message[12] != 11]
        assert run_swath(tmp_path, real_tables + data).equals(run_swath(tmp_path, raw))
