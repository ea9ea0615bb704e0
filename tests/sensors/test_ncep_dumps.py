"""The layouts, traps and faults of NCEP's dumps, on simulated files: see ncep_dumps.py."""
import gzip
from datetime import datetime, timedelta

import ncep_dumps as ncep
import numpy as np
import pytest
import xarray as xr
from harness import assert_same_files, mwcdr
from swath_runs import refusal, run_swath

DAY = datetime(2006, 3, 9, 12)


def fly(code=206, start=DAY, instrument="AMSU-A", scans=6):
    return ncep.fly(instrument, code, start, scans * ncep.SOUNDERS[instrument].scan_s)


def swaths_of(folder, raw, *words, status=0):
    """Each swath by its platform, and the messages."""
    (folder / "dump").write_bytes(raw)
    done = mwcdr("run", folder / "dump", *words, "-o", folder / "out", status=status)
    swaths = [xr.load_dataset(path, decode_times=False) for path in (folder / "out").glob("*.nc")]
    assert len({swath.platform for swath in swaths}) == len(swaths)
    return {swath.platform: swath for swath in swaths}, done.stderr


def assert_holds(swath, track):
    read = ncep.track_of(swath, track["SAID"][0])
    for name, tolerance in {"TMBR": 0.0051, "CLAT": 0.0051, "CLON": 0.0051, "SAZA": 0.0051,
                            "HMSL": 0.1, "time": 1}.items():
        np.testing.assert_allclose(read[name], track[name], rtol=0, atol=tolerance, err_msg=name)


@pytest.mark.parametrize("instrument, codes", [
    ("MSU", {"NOAA-6": 706, "NOAA-14": 205}), ("AMSU-A", {"NOAA-15": 206, "NOAA-16": 207}),
    ("AMSU-B", {"NOAA-15": 206, "NOAA-16": 207}), ("MHS", {"NOAA-18": 209})])
@pytest.mark.parametrize("options", [{"year": 2001, "version": 0}, {"year": 2003}, {"year": 2005},
                                     {}, {"compressed": False}], ids=str)
def test_each_layout(tmp_path, instrument, codes, options):
    tracks = {name: fly(code, instrument=instrument) for name, code in codes.items()}
    for track in tracks.values():
        track["TMBR"][7, 1] = track["TMBR"][:, 3] = np.nan
    raw = ncep.dump(instrument, tracks.values(), subsets=50, **options)
    swaths, said = swaths_of(tmp_path, raw)
    assert swaths.keys() == tracks.keys() and "warning" not in said
    for name, swath in swaths.items():
        assert_holds(swath, tracks[name])
        assert ("note_early_layout" in swath.attrs) == (options.get("year") == 2001)
        assert ("may be intercalibrated" in str(swath.attrs)) == (instrument == "MSU")


def custom(track, footprint=None, channel=None, elements=ncep.ELEMENTS, year=2020, **options):
    """An AMSU-A dump with other sequences or elements."""
    usual = ncep.sequences("AMSU-A", year)
    members = footprint or usual[0], channel or usual[1]
    columns = ncep.stored_columns(ncep.as_written(track, "AMSU-A", year), *members, elements)
    return ncep.tables("AMSU-A", *members, elements=elements) + b"".join(
        ncep.data_messages("AMSU-A", columns, **options))


@pytest.mark.parametrize("compressed", [True, False])
def test_elements_are_found_by_name_and_read_by_the_files_own_scales(tmp_path, compressed):
    track = fly()
    order = np.random.default_rng(1).permuted(np.tile(np.arange(15), (180, 1)), axis=1)
    shuffled = track | {"CHNM": order + 1, "TMBR": np.take_along_axis(track["TMBR"], order, 1)}
    footprint = [360001, ncep.CHANNEL, 201131, 202129, "CLON", "SAID", "CLAT", 201000, 202000,
                 *ncep.DATE[::-1], 201130, "HMSL", 201000, "SAZA", "FOVN"]
    elements = ncep.ELEMENTS | {"TMBR": (12063, 19, 3, 100000), "CLON": (6002, 17, 2, -180000),
                                "CLAT": (5002, 16, 2, -90000)}
    assert_holds(run_swath(tmp_path, custom(shuffled, footprint, ["TMBR", "CHNM"], elements,
                                            compressed=compressed)), track)


@pytest.mark.parametrize("compressed", [True, False])
def test_text_and_record_marks_are_passed_over_and_byte_counts_not_needed(tmp_path, compressed):
    track = fly(scans=1)
    footprint, channel = ncep.sequences("AMSU-A", 2020)
    tables = ncep.tables("AMSU-A", ["NAME", *footprint], channel,
                         elements=ncep.ELEMENTS | {"NAME": (1015, 48, 0, 0)})
    tables = tables.replace(f"{'NAME':64}NUMERIC  ".encode(), f"{'NAME':64}CCITT IA5".encode())
    columns = ncep.stored_columns(ncep.as_written(track, "AMSU-A", 2020), footprint, channel)
    names = ncep.bits_of(np.arange(30) + 0x414243444500, 48)
    if compressed:  # The width of a text's increments is in bytes.
        rest = np.unpackbits(np.frombuffer(ncep.compressed_data(columns), np.uint8))
        bits = np.concatenate([ncep.bits_of(6, 54), names.ravel(), rest])
    else:
        bits = np.hstack([names, *(ncep.bits_of(values, width) for width, values in columns)])
    data = ncep.message(21, 23, [361223], 30, np.packbits(bits).tobytes(), compressed)
    mark = len(data).to_bytes(4, "big")
    assert_holds(run_swath(tmp_path, [tables, mark, data, mark]), track)


def test_joined_dumps_are_each_read_by_their_own_tables(tmp_path):
    tracks = [fly(start=DAY + timedelta(hours=6 * i)) for i in range(3)]
    raw = [ncep.dump("AMSU-A", [track], year) for track, year in zip(tracks, (2005, 2001, 2003))]
    assert_holds(run_swath(tmp_path, raw),
                 {name: np.concatenate([track[name] for track in tracks]) for name in tracks[0]})


def test_a_wild_channel_or_scan_is_not_taken_for_the_early_fault(tmp_path):
    track = fly()
    track["TMBR"][:, 4] += 273.15
    track["TMBR"][:30, :4] += 273.15
    track["TMBR"][:30, 5:] += 273.15
    assert_holds(run_swath(tmp_path, ncep.dump("AMSU-A", [track], subsets=30)), track)


def test_early_heights_that_are_too_coarse_are_left_out(tmp_path):
    swath = run_swath(tmp_path, custom(fly(), ncep.sequences("AMSU-A", 2003)[0], year=2001))
    assert swath.height.isnull().all() and "steps of 100 km" in swath.note_early_layout


def test_the_kind_goes_by_satellite(tmp_path):
    tracks = {"NOAA-15": 206, "NOAA-16": 207, "NOAA-17": 208, "NOAA-18": 209}
    tracks = {name: fly(code) for name, code in tracks.items()}
    raw = ncep.dump("AMSU-A", tracks.values())

    def kinds(*words):
        swaths, said = swaths_of(tmp_path, raw, *words)
        return [swaths[name].brightness_temperature.kind[0] for name in tracks], said
    assert kinds()[0] == list("bbaa")
    assert kinds("-s", "ncep-bufr:force-kind=antenna")[0] == list("aaaa")
    assumed, said = kinds("-s", "ncep-bufr:kind=brightness")
    assert assumed == list("bbaa") and "none is assumed" in said
    corrected, _ = swaths_of(tmp_path, raw, "-s", "antenna")
    change = {name: (ncep.track_of(corrected[name], 0)["TMBR"] - track["TMBR"])[:, 4].mean()
              for name, track in tracks.items()}
    assert abs(change["NOAA-15"]) + abs(change["NOAA-16"]) < 0.002 and change["NOAA-18"] > 0.5


@pytest.mark.parametrize("instrument, code, kind", [("MSU", 205, "brightness"),
                                                    ("AMSU-B", 206, "antenna")])
def test_only_the_kind_of_msu_is_assumed(tmp_path, instrument, code, kind):
    raw = ncep.dump(instrument, [fly(code, instrument=instrument)])
    assert run_swath(tmp_path, raw, "ncep-bufr:kind=brightness").brightness_temperature.kind == kind


def test_nasas_remake_is_not_read_unasked(tmp_path):
    path = tmp_path / "gmao_r21c_repro.20060309.t12z.1bamu.tm00.bufr"
    path.write_bytes(ncep.dump("AMSU-A", [fly()]))
    assert "must not be mixed" in mwcdr("run", path, "-o", tmp_path / "out", status=1).stderr
    assert_holds(run_swath(tmp_path, path, "ncep-bufr:force-kind=antenna"), fly())
    mwcdr("grid", path, "--ncep-kind", "antenna", "--keep-thin", "-o", tmp_path)
    assert xr.load_dataset(tmp_path / "NOAA-15_TMT_200603.nc").kind == "antenna"


@pytest.mark.parametrize("instrument, good, false, day, reason", [
    ("AMSU-A", 206, 3, datetime(2005, 6, 1), "MetOp-A was not yet launched"),
    ("AMSU-A", 206, 3, datetime(2011, 6, 1), "MetOp-B was not yet launched"),
    ("MHS", 209, 208, datetime(2006, 6, 1), "NOAA-17 has no MHS"),
    ("MSU", 706, 705, datetime(1979, 11, 1), "the code 705 is no sounding satellite's")])
def test_satellites_that_cannot_be_are_left_out(tmp_path, instrument, good, false, day, reason):
    tracks = [fly(code, day, instrument) for code in (false, good)]
    swath = run_swath(tmp_path, ncep.dump(instrument, tracks))
    assert_holds(swath, tracks[1])
    count = len(tracks[0]["time"])
    assert f"warning: {tmp_path}/input: {count} footprints are left out, since {reason}" in (
        swath.stderr)
    assert reason in refusal(tmp_path, ncep.dump(instrument, tracks[:1]))


def test_metop_a_under_both_its_codes_and_metop_b_under_one(tmp_path):
    tracks = [fly(3, datetime(2007, 4, 12, 23, 59, 12)), fly(4, datetime(2007, 4, 13)),
              fly(3, datetime(2007, 4, 13, 0, 1)), fly(3, datetime(2013, 4, 13))]
    swaths, said = swaths_of(tmp_path, ncep.dump("AMSU-A", tracks))
    assert {name: swath.sizes["scan"] for name, swath in swaths.items()} == {"MetOp-A": 12,
                                                                             "MetOp-B": 6}
    assert "180 footprints are left out, since MetOp-B was not yet launched" in said


def test_wrong_dates_and_unknown_satellites_cost_only_their_own_footprints(tmp_path):
    track = fly()
    strays = [fly(start=DAY + timedelta(days), scans=1) for days in (-900, 40)]
    strays = [{name: values[:5] for name, values in stray.items()} for stray in strays]
    undated = fly(scans=1) | {"MNTH": 13}
    raw = ncep.dump("AMSU-A", [strays[0], track, strays[1], fly(999), undated])
    swath = run_swath(tmp_path, raw, status=3)
    assert_holds(swath, track)
    for text in ("10 footprints are left out, since the date is far from the others of NOAA-15",
                 "180 footprints are left out, since no satellite has the wmo_id 999",
                 "30 footprints are left out, since the time is not valid"):
        assert text in swath.stderr


def test_the_first_dump_of_a_month_gives_to_both_months_and_satellites_do_not_mix(tmp_path):
    cycle, codes = datetime(2015, 2, 1), [206, 209, 223, 4, 3]
    (tmp_path / "all.gz").write_bytes(gzip.compress(ncep.six_hours("AMSU-A", cycle, codes)))
    (tmp_path / "apart").mkdir()
    for code in codes:
        (tmp_path / "apart" / str(code)).write_bytes(ncep.six_hours("AMSU-A", cycle, [code]))
    for name in "all.gz", "apart":
        mwcdr("grid", tmp_path / name, "--keep-thin", "--layer", "TMT",
              "-o", tmp_path / f"{name}-out")
    assert not (tmp_path / "all.gz-out/quality.csv").read_text().splitlines()[1:]
    assert_same_files(tmp_path / "all.gz-out", tmp_path / "apart-out")
    counts = [int(xr.load_dataset(path)["count"].sum()) for path in tmp_path.glob("apart-out/*.nc")]
    assert counts == [135 * 24] * 10  # scans in three hours, and the views of TMT


def test_the_tests_writer_names_files_as_the_archive_does():
    assert ncep.key_of("AMSU-A", datetime(2015, 1, 3, 6)) == (
        "observations/reanalysis/amsua/1bamua/2015/01/bufr/gdas.20150103.t06z.1bamua.tm00.bufr_d")


def test_an_empty_cycle_and_another_type_are_named(tmp_path):
    assert "an empty NCEP dump" in refusal(tmp_path, ncep.dump("AMSU-A", []))
    raw = ncep.dump("AMSU-A", [fly()]).replace(b"NC021023", b"NC021249")
    assert "an NCEP dump of another type: NC021249" in refusal(tmp_path, raw)


@pytest.mark.parametrize("compressed", [True, False])
def test_a_cut_or_damaged_message_is_the_only_loss(tmp_path, compressed):
    raw = ncep.dump("AMSU-A", [fly()], compressed=compressed, subsets=60)
    last = raw.rindex(b"BUFR")
    fewer_subsets = raw[:last + 31] + b"\x3b" + raw[last + 32:]
    for bad, cause in (raw[:-20], ""), (fewer_subsets, " (the first because its data do not fit"):
        swath = run_swath(tmp_path, bad, status=3)
        assert swath.sizes["scan"] == 4 and f"cut or damaged: 1 of 8{cause}" in swath.stderr
    assert "cut or damaged: 1 of 2" in refusal(tmp_path, raw[:1000])


FOOTPRINT, CHANNEL = ncep.sequences("AMSU-A", 2020)


@pytest.mark.parametrize("footprint, channel, changes, cause", [
    (FOOTPRINT, [ncep.CHANNEL], {}, "holds itself"),
    ([103255, 102255, 101255, ncep.CHANNEL], [], {}, "absurdly long"),
    ([103255, 102255, 101255, ncep.CHANNEL], CHANNEL, {}, "absurdly long"),
    ([*FOOTPRINT, 360001], CHANNEL, {}, "repeats nothing"),
    ([360001, ncep.CHANNEL], [], {}, "repeats nothing"),
    ([*FOOTPRINT, 12999], CHANNEL, {}, "lack the element 012999"),
    ([*FOOTPRINT, 361999], CHANNEL, {}, "lack the sequence 361999"),
    ([204008, *FOOTPRINT], CHANNEL, {}, "operator 204008"),
    ([207255, *FOOTPRINT], CHANNEL, {}, "give YEAR 862 bits"),
    (FOOTPRINT, CHANNEL, {"TMBR": (12163, 0, 2, 0)}, "give TMBR 0 bits"),
    (FOOTPRINT, CHANNEL, {"TMBR": (12163, 16, 400, 0)}, "the scale 400"),
    (FOOTPRINT, CHANNEL, {"TMBR": (12163, 15, 2, 0)}, "do not fit its tables"),
    (FOOTPRINT[:-2], CHANNEL, {}, "do not fit its tables"),
    (FOOTPRINT, ["CHNM", "TMANT", "CSTC"], {}, "do not each have CHNM, TMBR"),
    ([12999 if name == "FOVN" else name for name in FOOTPRINT], CHANNEL,
     {"OTHER": (12999, 8, 0, 0)}, "no element FOVN")], ids=lambda value: str(value)[:20])
@pytest.mark.parametrize("compressed", [True, False])
def test_absurd_tables_are_refused_with_the_cause(tmp_path, footprint, channel, changes, cause,
                                                  compressed):
    raw = ncep.dump("AMSU-A", [fly()], compressed=compressed)
    tables = ncep.tables("AMSU-A", footprint, channel, elements=ncep.ELEMENTS | changes)
    said = refusal(tmp_path, tables + raw[raw.rindex(b"BUFR"):])
    assert cause in said and "bad" in said


def test_garbled_tables_and_another_instrument_are_refused(tmp_path):
    raw = ncep.dump("AMSU-A", [fly()])
    assert "where a number should be" in refusal(tmp_path, raw.replace(b"-9000 ", b"-9O00 "))
    assert "not AMSU-A" in refusal(tmp_path, ncep.dump("AMSU-A", [fly() | {"SIID": 606}]))
