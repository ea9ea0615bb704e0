"""Bundles and compressed files give what the folder of their files gives."""
import gzip
import json
import os
import random
import re
import resource
import subprocess
import tarfile
import zipfile

import netCDF4
import pytest
from bundles import COMPRESSORS, tar, zipped
from harness import COMMAND, assert_same_files, files_in, mwcdr, sample, stored_values
from orbit_archive import days_from, redate
from planted_swaths import scan_times, write_swath

GZIP = COMPRESSORS["gzip"]


def each(compress, members):
    return [(name, compress(content)) for name, content in members]


PACKINGS = {
    "tar": tar,
    "gnu tar": lambda members: tar(members, tarfile.GNU_FORMAT),
    "joined tars": lambda members: tar(members[:5]) + tar(members[5:]),
    **{f"tar in {name}": lambda members, compress=compress: compress(tar(members))
       for name, compress in COMPRESSORS.items()},
    **{f"{name} in tar": lambda members, compress=compress: tar(each(compress, members))
       for name, compress in COMPRESSORS.items()},
    "zip": zipped,
    "zip64": lambda members: zipped(members, large=True),
    "stored zip": lambda members: zipped(members, zipfile.ZIP_STORED),
    "piped zip": lambda members: zipped(members, piped=True),
    "piped stored zip": lambda members: zipped(members, zipfile.ZIP_STORED, piped=True),
    "tgz in zip": lambda members: zipped([("a.tgz", GZIP(tar(members[::2]))),
                                          ("b.tar", tar(members[1::2]))]),
    "zips in tar": lambda members: tar([(f"{i}.zip", zipped([one]))
                                        for i, one in enumerate(members)]),
}


@pytest.fixture(scope="module")
def members(orbits):
    """Twelve short orbits of two satellites and two months, in no order."""
    found = [(f"{'long/' * 25}é/{name}.{day}.{index}", redate(orbit, day))
             for name, parts in orbits.items() for day in days_from(2011, 5, 30, 2, 5)
             for index, orbit in enumerate(parts[:3])]
    random.Random(1).shuffle(found)
    return found


def write_folder(folder, members):
    for name, content in members:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def grid(source, output, *flags, **options):
    return mwcdr("grid", source, "--keep-thin", "--layer", "TMT", *flags, "-o", output, **options)


@pytest.fixture(scope="module")
def loose_grids(members, tmp_path_factory):
    folder = tmp_path_factory.mktemp("loose")
    grid(write_folder(folder / "orbits", members), folder / "grids", "-j", 1)
    assert len(files_in(folder / "grids", "*.nc")) == 4
    return folder / "grids"


@pytest.fixture
def bundle(tmp_path, monkeypatch):
    """A name that tells nothing of the format. No program can be run, and no copy may be left."""
    (tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    monkeypatch.setenv("PATH", "")
    yield tmp_path / "order"
    assert files_in(tmp_path / "scratch") == []


def described(path, status=0):
    """Return the last piece of the name of each file that was read, and the faults by name."""
    parts = json.loads(mwcdr("info", path, "--json", status=status).stdout)
    return ([os.path.basename(part["file"]) for part in parts if "error" not in part],
            {part["file"]: part["error"] for part in parts if "error" in part})


def last_pieces(members):
    return sorted(os.path.basename(name) for name, _ in members)


@pytest.mark.parametrize("packing", PACKINGS)
def test_a_bundle_gives_the_grids_of_its_folder(packing, members, loose_grids, bundle, tmp_path):
    bundle.write_bytes(PACKINGS[packing](members))
    grid(bundle, tmp_path / "out", "-j", 3)
    assert_same_files(loose_grids, tmp_path / "out")


@pytest.mark.parametrize("compression", COMPRESSORS)
def test_each_file_may_be_compressed_by_itself(compression, members, loose_grids, bundle, tmp_path):
    grid(write_folder(bundle, each(COMPRESSORS[compression], members)), tmp_path / "out")
    assert_same_files(loose_grids, tmp_path / "out")


@pytest.mark.parametrize("packing", ["tar", "zip", "gzip in tar"])
def test_a_plain_bundle_needs_no_temporary_room(packing, members, bundle, monkeypatch):
    bundle.write_bytes(PACKINGS[packing](members))
    monkeypatch.setenv("TMPDIR", str(bundle.parent / "absent"))
    assert described(bundle)[0] == last_pieces(members)


def test_the_oldest_tar_and_sparse_members(members, tmp_path):
    short = [(os.path.basename(name), content) for name, content in members[:3]]
    folder = write_folder(tmp_path / "files", short)
    for flags in (["--format=v7"], ["--format=gnu", "--sparse", "--hole-detection=raw"]):
        subprocess.run(["tar", *flags, "-cf", tmp_path / "order", "-C", folder, "."], check=True)
        mwcdr("run", tmp_path / "order", "-o", tmp_path / flags[0])
        mwcdr("run", folder, "-o", tmp_path / "loose")
        assert_same_files(tmp_path / "loose", tmp_path / flags[0])


def test_real_orbits_in_a_tar(tmp_path):
    folder = sample("l1b/data/orbits")
    (tmp_path / "order.tar").write_bytes(
        tar([(path.name, path.read_bytes()) for path in folder.glob("NSS*")]))
    grid(tmp_path / "order.tar", tmp_path / "bundled")
    grid(folder, tmp_path / "loose")
    assert len(files_in(tmp_path / "loose", "*.nc")) == 2
    assert_same_files(tmp_path / "loose", tmp_path / "bundled")


def test_shards_and_reuse(members, loose_grids, bundle, tmp_path):
    bundle.write_bytes(GZIP(tar(members)))
    for shard in ("1/2", "2/2"):
        grid(bundle, tmp_path / "out", "--shard", shard)
    assert_same_files(loose_grids, tmp_path / "out")
    assert "reused 4 of 4" in grid(bundle, tmp_path / "out").stderr
    bundle.write_bytes(GZIP(tar(members[::-1])))
    assert "reused" not in grid(bundle, tmp_path / "out").stderr


def test_netcdf_members_are_read_and_the_bundle_is_never_written_over(bundle, tmp_path):
    (tmp_path / "files").mkdir()
    paths = [write_swath(tmp_path / "files" / f"{i}.nc", scan_times(900 * i, 9)) for i in range(3)]
    content = zipped([(path.name, GZIP(path.read_bytes())) for path in paths])
    bundle = bundle.with_name("download.nc")
    bundle.write_bytes(content)
    mwcdr("run", bundle, "-o", tmp_path / "bundled")
    mwcdr("run", tmp_path / "files", "-o", tmp_path / "loose")
    assert_same_files(tmp_path / "loose", tmp_path / "bundled")
    assert "will not write over the input" in mwcdr("run", bundle, "-o", bundle, status=1).stderr
    assert bundle.read_bytes() == content


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize("pack", [tar, zipped])
def test_names_neither_steer_nor_collide(pack, members, bundle, tmp_path):
    names = ["../../escaped", f"{tmp_path}/absolute", "a/same", "a/same", "b/same", "x" * 300,
             ".hidden", "a/.git/object", "__MACOSX/a/same"]
    bundle.write_bytes(pack(zip(names, (content for _, content in members))))
    before = set(tmp_path.iterdir())
    mwcdr("run", bundle, "-o", tmp_path / "box" / "out")
    assert files_in(tmp_path / "box" / "out") == [
        "absolute.nc", "escaped.nc", "same.nc", "same~2.nc", "same~3.nc", "x" * 230 + ".nc"]
    assert set(tmp_path.iterdir()) - before == {tmp_path / "box"} and not files_in(tmp_path / "box")


def test_links_are_followed_within_the_bundle_alone(members, bundle, tmp_path):
    (tmp_path / "outside").write_bytes(members[2][1])
    bundle.write_bytes(tar([
        ("d/orbit", members[0][1]), ("d/twin", (tarfile.LNKTYPE, "d/orbit")),
        ("e/soft", (tarfile.SYMTYPE, "../d/orbit")), ("folder", (tarfile.SYMTYPE, "d")),
        (".store/1", members[1][1]), ("stored", (tarfile.SYMTYPE, ".store/1")),
        ("out", (tarfile.SYMTYPE, str(tmp_path / "outside"))), ("loop", (tarfile.SYMTYPE, "loop")),
        ("pipe", (tarfile.FIFOTYPE, "")), ("empty", b"")]))
    assert described(bundle, 3) == (["orbit", "stored"], {
        f"{bundle}/out": f"is a link to {tmp_path}/outside, which is not in its bundle",
        f"{bundle}/loop": "is a link to loop, which is not in its bundle",
        f"{bundle}/pipe": "is not a regular file", f"{bundle}/empty": "is empty"})


@pytest.mark.parametrize("packing", ["tar", "zip", "piped zip", "tar in gzip", "tar in bzip2",
                                     "tar in xz", "tar in compress"])
def test_a_cut_bundle_is_named_and_gives_its_whole_members(packing, members, bundle):
    whole = PACKINGS[packing](members)
    for share in (0.3, 0.55, 0.8):
        bundle.write_bytes(whole[:int(share * len(whole))])
        read, faults = described(bundle, 3)
        assert "cut short" in faults[str(bundle)]
        assert read == last_pieces(members[:len(read)])
        assert 0 <= share * len(members) - len(read) < 2.5


def test_a_tar_that_is_cut_between_members_is_named(members, bundle):
    first_two = tar(members[:2])
    end = first_two.rindex(members[1][1]) + len(members[1][1])
    bundle.write_bytes(first_two[:end])
    read, faults = described(bundle, 3)
    assert read == last_pieces(members[:2])
    assert "the tar archive is cut short" in faults[str(bundle)]


def with_zeros(content, at, count):
    return content[:at] + bytes(count) + content[at + count:]


@pytest.mark.parametrize("pack, name_at, length", [(tar, 0, 512), (zipped, 30, 30)])
def test_a_member_whose_header_is_wiped_does_not_vanish(pack, name_at, length, members, bundle):
    named = [(f"orbit{i}", content) for i, (_, content) in enumerate(members[:4])]
    whole = pack(named)
    header_start = whole.index(b"orbit1") - name_at
    bundle.write_bytes(with_zeros(whole, header_start, length))
    read, faults = described(bundle, 3)
    assert read == ["orbit0", "orbit2", "orbit3"] and "is damaged" in faults[str(bundle)]


@pytest.mark.parametrize("compression", ["gzip", "bzip2", "xz"])
def test_nothing_is_taken_from_a_damaged_stream(compression, members, bundle):
    whole = COMPRESSORS[compression](tar(members))
    bundle.write_bytes(with_zeros(whole, len(whole) // 2, 3))
    read, faults = described(bundle, 1)
    assert read == [] and faults[str(bundle)].startswith(f"damaged {compression} data")


def test_a_zip_member_with_a_wrong_checksum_or_a_password_is_skipped(members, bundle):
    named = [(f"orbit{i}", content) for i, (_, content) in enumerate(members[:3])]
    whole = bytearray(zipped(named, zipfile.ZIP_STORED))
    whole[100000] ^= 1
    whole[whole.index(b"orbit1") - 24] |= 1
    whole[whole.rindex(b"orbit1") - 38] |= 1
    bundle.write_bytes(whole)
    read, faults = described(bundle, 3)
    assert read == ["orbit2"] and "bad CRC" in faults[f"{bundle}/orbit0"]
    assert faults[f"{bundle}/orbit1"].startswith("is encrypted")


def nested(content, depth):
    return nested(tar([("in", content)]), depth - 1) if depth else content


def test_bundles_nest_four_deep(members, bundle):
    bundle.write_bytes(nested(members[0][1], 4))
    assert described(bundle)[0] == ["in"]
    bundle.write_bytes(nested(members[0][1], 5))
    assert "within 4 others, over the limit" in described(bundle, 1)[1][f"{bundle}/in/in/in/in"]


@pytest.mark.parametrize("content, cause", [
    (zipped([]), "is a zip archive that holds no files"),
    (tar([(".hidden", b"1")]), "is a tar archive that holds no files"),
    (zipped([("[Content_Types].xml", b"<Types/>")]), "is an Excel or other office document"),
    (GZIP(GZIP(GZIP(GZIP(GZIP(b"1"))))), "is compressed more than 4 times"),
    (COMPRESSORS["bzip2"](b""), "inflates to nothing"),
    (COMPRESSORS["xz"](bytes(range(256)))[:40], "is cut short before any data"),
    (b"7z\xbc\xaf\x27\x1c" + bytes(99), "is a 7z archive"), (b"Rar!\x1a\x07\0", "is a rar archive"),
    (b"%PDF-1.7\n", "is a PDF document"), (b"GRIB\0\0\0\2" + bytes(99), "GRIB"),
    (b"\x0e\x03\x13\x01" + bytes(99), "HDF4"), (b"BUFR\0\0\0\4" + bytes(99), "BUFR"),
    (b'<?xml version="1.0"?><manifest/>', "is an XML document"),
    (b'<?xml version="1.0"?><Error>Access Denied</Error>', "the download may have failed"),
], ids=range(14))
def test_what_cannot_be_read_is_called_by_its_name(content, cause, bundle, tmp_path):
    bundle.write_bytes(content)
    said = mwcdr("run", bundle, "-o", tmp_path / "out", status=1).stderr
    assert re.search(f"skipped {bundle}: .*{cause}", said) and "no known format" not in said


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (300 * 2**20,) * 2)


def tgz_with_bomb(start, block, members):
    """Return a tgz whose first member is `start` and then over 1 GiB of blocks."""
    header = tarfile.TarInfo("bomb")
    header.size = len(start) + 65 * len(block)
    return GZIP(header.tobuf() + start) + gzip.compress(block) * 65 + GZIP(tar(members))


@pytest.mark.no_sanitizer
def test_a_member_over_the_limit_costs_the_others_nothing(members, bundle, tmp_path):
    bundle.write_bytes(tgz_with_bomb(members[0][1], bytes(2**24), members[1:3]))
    done = mwcdr("run", bundle, "-j", 1, "-o", tmp_path / "out", status=3, preexec_fn=capped)
    assert f"skipped {bundle}/bomb: is over the limit of 1 GiB" in done.stderr
    assert len(files_in(tmp_path / "out", "*.nc")) == 2


@pytest.mark.no_sanitizer
def test_a_bomb_cannot_fill_the_disk(bundle):
    bundle.write_bytes(GZIP(b"\x89HDF\r\n\x1a\n") + gzip.compress(b"\xff" * 2**24) * 99)
    assert "more than the limit of 1 GiB and 200 times" in described(bundle, 1)[1][str(bundle)]


def bytes_read(*arguments):
    """Return how much the command reads from files. Its parent shell's count takes that in."""
    script = '"$@" >/dev/null && read -r line </proc/$$/io && echo "$line"'
    report = subprocess.run(["/bin/sh", "-c", script, "sh", COMMAND, *arguments],
                            capture_output=True, text=True, check=True)
    return int(report.stdout.split()[1])


@pytest.mark.parametrize("packing", ["tar in gzip", "zip"])
def test_reading_grows_in_step_with_the_number_of_members(packing, orbits, bundle):
    orbit = orbits["NOAA-15"][0][:2560 * 81]
    counts = []
    for days in (40, 160):
        shuffled = [(str(day), redate(orbit, day)) for day in days_from(2011, 1, 1, days)]
        random.Random(2).shuffle(shuffled)
        bundle.write_bytes(PACKINGS[packing](shuffled))
        counts.append(bytes_read("info", bundle))
    assert 2 * counts[0] < counts[1] < 4.2 * counts[0]


@pytest.mark.parametrize("packing",
                         ["zip", "piped zip", "tar in gzip", "tar in bzip2", "tar in xz"])
def test_random_damage_is_named_or_changes_nothing(packing, members, bundle, tmp_path):
    short = [(f"orbit{i}", content) for i, (_, content) in enumerate(members[:3])]
    mwcdr("run", write_folder(tmp_path / "files", short), "-o", tmp_path / "true")
    whole = PACKINGS[packing](short)
    rng = random.Random(3)
    places = [*rng.sample(range(60), 5), *rng.sample(range(len(whole)), 5),
              *rng.sample(range(len(whole) - 200, len(whole)), 10)]
    write_folder(bundle, [("sound", whole)])
    for at in places:
        flipped = bytes([whole[at] ^ 1 << rng.randrange(8)])
        (bundle / f"{at}.bad").write_bytes(whole[:at] + flipped + whole[at + 1:])
    said = mwcdr("run", bundle, "-o", tmp_path / "out", status=3).stderr
    truths = [stored_values(path) for path in (tmp_path / "true").glob("*.nc")]
    read = []
    for path in (tmp_path / "out").glob("*.nc"):
        assert stored_values(path) in truths
        with netCDF4.Dataset(path) as file:
            read.append(file.mwcdr_inputs)
    for at in places:
        name = f"{bundle}/{at}.bad"
        assert name in said or sum(member.startswith(name) for member in read) == 3
