"""What each source lists and downloads, and sources of the user's own."""
import os
import random
import subprocess
from datetime import datetime

import eccodes
import pytest
from harness import ROOT, mwcdr, sample
from mock_archive import NNJA, Reply, cycles, downloads_in, dump_key

FEBRUARY = ("nnja", "--from", "2015-02", "--to", "2015-02")
GFS = ("gfs", "--from", "2021-03", "--to", "2021-03")


def test_the_suite_has_an_endpoint_on_loopback_and_no_proxy():
    names = subprocess.check_output(["env"], text=True).splitlines()
    assert "MWCDR_ENDPOINT=http://127.0.0.1:9" in names
    assert not [name for name in names if name.lower().split("=")[0].endswith("_proxy")]


def test_a_month_has_the_next_ones_first_file_and_a_second_run_only_what_has_changed(
        archive, put_dumps, fetch, out):
    archive.page_size = 7
    put_dumps(cycles("2015-01-31T12", 120))
    expected = put_dumps(cycles("2015-02-01", 113))
    done = fetch(*FEBRUARY)
    assert downloads_in(out) == expected and len(archive.file_requests()) == 113
    assert "gap" not in done.stdout and "warning" not in done.stderr

    archive.requests.clear()
    assert "to download: 0 files, 0 bytes" in fetch(*FEBRUARY).stdout
    assert archive.file_requests() == []

    changed, removed, cut = list(expected)[:3]
    archive.files[dump_key(datetime(2015, 2, 1))] = expected[changed] = bytes(1000)
    (out / removed).unlink()
    (out / cut).write_bytes(expected[cut][:-1])
    expected.update(put_dumps(cycles("2015-03-01T06", 5)))
    fetch("nnja", "--from", "2015-02", "--to", "2015-03")
    assert downloads_in(out) == expected and len(archive.file_requests()) == 8

    archive.requests.clear()
    fetch(*FEBRUARY, "--redo")
    assert downloads_in(out) == expected and len(archive.file_requests()) == 113


def test_a_dry_run_counts_lists_the_gaps_and_writes_nothing(archive, put_dumps, fetch, out):
    times = cycles("2015-02-01", 113)
    put_dumps(times[:5] + times[9:-1], size=10_000)
    archive.files[dump_key(times[20])] = b""
    done = fetch(*FEBRUARY, "--dry-run")
    assert done.stdout.splitlines()[1:] == [
        "AMSU-A: gap 2015-02-02T06 to 2015-02-03T00 (4 times)", "AMSU-A: gap 2015-02-06T00",
        "AMSU-A: gap 2015-03-01T00", "to download: 107 files, 1070000 bytes (1.1 MB)"]
    assert "3 gaps" in done.stderr and not out.exists() and archive.file_requests() == []
    environment = {**os.environ, "MWCDR_ENDPOINT": archive.url + "/"}
    assert mwcdr("fetch", *FEBRUARY, "--dry-run", env=environment).stdout == done.stdout


@pytest.mark.parametrize("chosen, folders", [
    ((), {"MSU", "AMSU-A"}), (("--instrument", "mhs, amsua"), {"MHS", "AMSU-A"}),
    (("--instrument", "all"), {"MSU", "AMSU-A", "AMSU-B", "MHS", "Aqua"})])
def test_instruments(chosen, folders, archive, fetch, out):
    for folder in ("msu/1bmsu", "amsua/1bamua", "amsub/1bamub", "mhs/1bmhs"):
        archive.files[dump_key(datetime(2006, 1, 5), folder)] = b"BUFR"
    archive.files[NNJA + "amsua/nasa/aqua/2006/01/bufr/amsua_disc_final.20060105.t00z.bufr"] = b"B"
    fetch("nnja", "--from", "2006", "--to", "2006", *chosen)
    assert {path.split("/")[0] for path in downloads_in(out)} == folders


def test_a_fetched_folder_reads_as_the_file_itself(archive, fetch, out):
    dump = sample("archives/data/ncep_amsua_n15_021023.bufr")
    archive.files[dump_key(datetime(2015, 2, 1))] = dump.read_bytes()
    fetch(*FEBRUARY)
    [path] = downloads_in(out)
    assert mwcdr("info", out).stdout == mwcdr("info", dump).stdout.replace(str(dump),
                                                                           str(out / path))


def test_fcdr_orbits_go_by_the_day_in_their_names(archive, fetch, out):
    windows = "noaa-cdr-microwave-temp-sounder-brit-temp-pds/data/2008/"
    humidity = "noaa-cdr-microwave-humidity-sounder-brit-temp-pds/data/2008/"
    orbit = "CICS_V00R01_AMSUA_FCDR_MOA_D08{}_S013233_E031641_B0905556.nc".format
    amsub, mhs = (f"NSS.{kind}.NN.D08200.S0132.E0316.B0905556.GC.nc" for kind in ("AMBX", "MHSX"))
    for key in (*(windows + orbit(day) for day in (182, 183, 214)), windows + "07/" + orbit(213),
                windows + "07/", humidity + amsub, humidity + mhs, humidity + "renamed_D08200.nc"):
        archive.files[key] = b"CDF"
    done = fetch("fcdr", "--from", "2008-07", "--to", "2008-07")
    assert set(downloads_in(out)) == {
        f"AMSU-A-FCDR/2008/07/{orbit(183)}", f"AMSU-A-FCDR/2008/07/{orbit(213)}",
        f"AMSU-B-FCDR/2008/07/{amsub}", f"MHS-FCDR/2008/07/{mhs}"}
    assert "AMSU-A: gap 2008-07-02 to 2008-07-30 (29 days)" in done.stdout
    assert "data/2008/renamed_D08200.nc" in done.stderr and "fcdr.toml, line" in done.stderr


def put_gfs(archive, folder, content, index):
    for step in ("f000", "f003", "f006"):
        key = f"noaa-gfs-bdp-pds/{folder}/gfs.t{folder.split('/')[1]}z.pgrb2.1p00.{step}"
        archive.files.update({key: content, key + ".idx": index.encode()})


def made_gfs():
    """Return a file of GRIB frames around noise, its index, and the frames that are wanted."""
    content, index, wanted = b"", "", b""
    for number, names in enumerate((
            ["TMP:surface"], ["TMP:2 m above ground"], ["UGRD:100 m above ground"],
            ["UGRD:10 m above ground", "VGRD:10 m above ground"], ["PRES:surface"],
            ["PWAT:entire atmosphere (considered as a single layer)"])):
        frame = b"GRIB\0\0\0\2" + (120).to_bytes(8) + random.Random(number).randbytes(100) + b"7777"
        index += "".join(f"{number}.{i}:{len(content)}:d=2021032300:{name}:anl:\n"
                         for i, name in enumerate(names))
        content += frame
        wanted += frame if number in (0, 3, 5) else b""
    return content, index, wanted


def test_gfs_takes_four_fields_by_range_from_either_layout(archive, fetch, out):
    content, index, wanted = made_gfs()
    for folder in ("gfs.20210228/18", "gfs.20210323/06", "gfs.20210323/06/atmos",
                   "gfs.20210401/00/atmos", "gfs.20210401/06/atmos"):
        put_gfs(archive, folder, content, index)
    del archive.files["noaa-gfs-bdp-pds/gfs.20210401/00/atmos/gfs.t00z.pgrb2.1p00.f003"]
    archive.spoil("f000$", lambda reply: Reply(206, reply.body, reply.headers, cut_at=50), times=4)
    done = fetch(*GFS)
    assert downloads_in(out) == {
        f"GFS/2021/{day}/gfs.t{hour}z.pgrb2.1p00.{step}": wanted for day, hour, step in (
            ("02/28", 18, "f000"), ("02/28", 18, "f003"), ("03/23", "06", "f000"),
            ("03/23", "06", "f003"), ("04/01", "00", "f000"))}
    assert "to download: 5 files, 1800 bytes" in done.stdout and "5 files, 1800" in done.stderr
    assert "gap 2021-03-23T12 to 2021-04-01T00" in done.stdout
    archive.requests.clear()
    fetch(*GFS)
    assert archive.file_requests() == []


def test_the_size_of_many_gfs_files_is_an_estimate(archive, fetch):
    for time in cycles("2021-03-24", 20):
        put_gfs(archive, f"gfs.{time:%Y%m%d/%H}/atmos", *made_gfs()[:2])
    assert "to download: 40 files, about 14400 bytes" in fetch(*GFS, "--dry-run").stdout
    assert len(archive.file_requests()) == 32


@pytest.mark.parametrize("change, cause", [
    (lambda index: index.replace(":360:", ":361:"), "not whole GRIB messages"),
    (lambda index: index.replace("PWAT", "CWAT"), "its index lacks :PWAT:"),
    (lambda index: index.replace(":600:", ":720:"), "no offset within the file"),
    (lambda index: index[:-5], "its index is cut short")], ids=range(4))
def test_a_wrong_gfs_index_gives_no_file(change, cause, archive, fetch, out):
    content, index, _ = made_gfs()
    put_gfs(archive, "gfs.20210324/00/atmos", content, change(index))
    assert cause in fetch(*GFS, status=1).stderr and downloads_in(out) == {}


def test_a_real_gfs_file_gives_the_fields_that_eccodes_finds_in_it(archive, fetch, out):
    whole = sample("swath/data/gfs/gfs.t12z.pgrbf120.2p5deg.grib2")
    ncep_names = {("t", "surface"): "TMP:surface", ("10u", "heightAboveGround"): "UGRD:10 m",
                  ("10v", "heightAboveGround"): "VGRD:10 m"}

    def fields(path):
        eccodes.codes_grib_multi_support_on()
        with open(path, "rb") as file:
            while handle := eccodes.codes_grib_new_from_file(file):
                name = [eccodes.codes_get(handle, key) for key in ("shortName", "typeOfLevel")]
                label = "PWAT:entire atmosphere" if name[0] == "pwat" else ncep_names.get(
                    tuple(name), "OTHER:level").replace("10 m", "10 m above ground")
                yield (label, int(eccodes.codes_get(handle, "offset")),
                       eccodes.codes_get(handle, "average"))
                eccodes.codes_release(handle)
            eccodes.codes_grib_multi_support_reset_file(file)
        eccodes.codes_grib_multi_support_off()

    listed = list(fields(whole))
    put_gfs(archive, "gfs.20210324/12/atmos", whole.read_bytes(),
            "".join(f"1:{offset}:d=2021032412:{label}:anl:\n" for label, offset, _ in listed))
    fetch(*GFS)
    taken = [(label, mean) for label, _, mean in
             fields(out / "GFS/2021/03/24/gfs.t12z.pgrb2.1p00.f000")]
    assert len(taken) == 4
    assert taken == [(label, mean) for label, _, mean in listed if label != "OTHER:level"]


def test_published_records_and_their_editions(archive, fetch, out):
    text = (ROOT / "products/sources/published.toml").read_text()
    for line in text.splitlines():
        if "https://" in line:
            archive.files[line.split("https://")[1].rstrip('",')] = line.encode()
    uah = "www.nsstc.uah.edu/data/msu/v6.1/tlt/uahncdc_lt_6.1.txt"
    archive.files[uah] = b"1979 1 0.1\n"
    archive.files["noaa-cdr-mean-layer-temp-uah-pds/data/maps.nc"] = b"CDF"
    star = "Mean-Layer-Temperature-NOAA_v05r00_{}_S197812_E2025{}_C20250402.nc".format
    bucket = "noaa-cdr-mean-layer-temp-pds/data/"
    archive.files.update({bucket + star(*of): b"CDF" for of in (
        ("TLS", "02"), ("TLS", "03"), ("TMT", "02"))})
    assert "to download: 17 files" in fetch("published").stdout
    assert {path for path in downloads_in(out) if "STAR" in path} == {
        "STAR/" + star("TLS", "03"), "STAR/" + star("TMT", "02")}

    archive.files.update({uah: b"1979 1 0.2\n", bucket + star("TMT", "03"): b"CDF"})
    archive.requests.clear()
    done = fetch("published")
    assert len(archive.file_requests()) == 2 and len(downloads_in(out)) == 18
    assert (out / "UAH/uahncdc_lt_6.1.txt").read_bytes() == b"1979 1 0.2\n"
    assert f"left here: {out}/STAR/{star('TMT', '02')}\n" in done.stderr


OWN = """[[collection]]
name = "mine"
bucket = "own"
server = "http://127.0.0.1:9"
prefix = "{YYYY}/"
names = "{MM}.dat"
folder = "m/{YYYY}"
first = "2001-01-01"
"""


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_source_of_ones_own_by_path_or_in_place_of_ours(encoding, archive, fetch, out, tmp_path):
    path = tmp_path / "plugins/data/sources/nnja.toml"
    path.parent.mkdir(parents=True)
    path.write_text(OWN, encoding=encoding, newline="\r\n")
    archive.files.update({"own/2015/02.dat": b"2", "own/2015/03.dat": b"3"})
    fetch(*FEBRUARY, "--plugin-path", tmp_path / "plugins")
    assert downloads_in(out) == {"m/2015/02.dat": b"2"}
    fetch(path)
    assert downloads_in(out) == {"m/2015/02.dat": b"2", "m/2015/03.dat": b"3"}


@pytest.mark.parametrize("old, new, cause", [
    ("m/{YYYY}", "../m", "line 7: folder must be a plain path"),
    ("m/{YYYY}", "/m", "line 7: folder must be a plain path"),
    ("{MM}", "{mm}", 'line 6: "{mm}" is none of'), ("names", "nmes", 'did you mean "names"'),
    ("01-01", "02-30", "line 8: first must be a day"), ("http:", "ftp:", "line 4: server must be"),
    ('"own"', '"s3://own"', "line 3: bucket must be"), ('"{YYYY}/', '"{MM}/', "line 5: prefix")])
def test_a_wrong_source_is_refused_by_its_line(old, new, cause, archive, fetch, tmp_path):
    (tmp_path / "own.toml").write_text(OWN.replace(old, new))
    said = fetch(tmp_path / "own.toml", status=2).stderr
    assert cause in said and "own.toml" in said and archive.requests == []


@pytest.mark.parametrize("words, cause", [
    ((), "name a source"), (("nnaj",), 'did you mean "nnja"'), (("nnja", "gfs"), "one source"),
    (("nnja", "--from", "soon"), "takes a month"), (("nnja", "--instrument", "SSMI"), "it has MSU"),
    (("nnja", "--from", "2001-02", "--to", "2001-01"), "--to is before --from"),
    (("gfs", "--to", "2020-12"), "GFS runs from 2021-01 on"), (("gfs", "--shard", "1/2"), "shard"),
    (("nnja", "--connections", "0"), "takes 1 to 64")])
def test_wrong_usage_sends_no_request(words, cause, archive, fetch, out):
    assert cause in fetch(*words, status=2).stderr and archive.requests == [] and not out.exists()


def test_the_help_and_the_chain():
    usage = mwcdr("fetch", "--help").stdout
    assert usage.startswith("Usage: mwcdr fetch SOURCE [OPTION]") and "--shard" not in usage
    assert "source = gfs" in mwcdr("fetch", "gfs", "--show-chain").stdout
    assert "name a folder with -o" in mwcdr("fetch", "gfs", status=2).stderr
    assert "no other step" in mwcdr("run", "-s", "fetch", "-s", "screen", status=2).stderr
