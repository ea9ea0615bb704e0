"""Bundles and compressed files give what the folder of their files gives."""
import os
import random
import subprocess
import tarfile

import pytest
from bundles import (COMPRESSORS, GZIP, PACKINGS, described, each, last_pieces, tar, write_folder,
                     zipped)
from harness import COMMAND, assert_same_files, files_in, mwcdr, sample
from orbit_archive import days_from, redate
from planted_swaths import scan_times, write_swath


def grid(source, output, *flags, **options):
    return mwcdr("grid", source, "--keep-thin", "--layer", "TMT", *flags, "-o", output, **options)


@pytest.fixture(scope="module")
def loose_grids(members, tmp_path_factory):
    folder = tmp_path_factory.mktemp("loose")
    grid(write_folder(folder / "orbits", members), folder / "grids", "-j", 1)
    assert len(files_in(folder / "grids", "*.nc")) == 4
    return folder / "grids"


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
             "x" * 301, ".hidden", "a/.git/object", "__MACOSX/a/same"]
    bundle.write_bytes(pack(zip(names, (content for _, content in members))))
    before = set(tmp_path.iterdir())
    mwcdr("run", bundle, "-o", tmp_path / "box" / "out")
    assert files_in(tmp_path / "box" / "out") == [
        "absolute.nc", "escaped.nc", "same.nc", "same~2.nc", "x" * 230 + ".nc",
        "x" * 230 + "~2.nc"]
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


def bytes_read(*arguments):
    """Return how much the command reads from files. Its parent shell's count takes that in."""
    script = '"$@" >/dev/null && read -r line </proc/$$/io && echo "$line"'
    report = subprocess.run(["/bin/sh", "-c", script, "sh", COMMAND, *arguments],
                            capture_output=True, text=True, check=True)
    return int(report.stdout.split()[1])


@pytest.mark.parametrize("packing", ["tar in gzip", "zip"])
def test_reading_grows_in_step_with_the_number_of_members(packing, short_orbits, bundle):
    orbit = short_orbits["NOAA-15"][0]
    counts = []
    for days in (40, 160):
        shuffled = [(str(day), redate(orbit, day)) for day in days_from(2011, 1, 1, days)]
        random.Random(2).shuffle(shuffled)
        bundle.write_bytes(PACKINGS[packing](shuffled))
        counts.append(bytes_read("info", bundle))
    assert 2 * counts[0] < counts[1] < 4.2 * counts[0]


def test_members_are_counted_and_named_as_plain_files_are(members, bundle, tmp_path):
    bundle.write_bytes(tar([("a.Z", COMPRESSORS["compress"](members[0][1])),
                            ("b.bz2", COMPRESSORS["bzip2"](members[1][1]))]))
    assert "from 2 inputs" in mwcdr("run", bundle, "-o", tmp_path / "out").stderr
    assert files_in(tmp_path / "out") == ["a.nc", "b.nc"]


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize("packing", ["tar", "tar in gzip", "zip"])
def test_the_last_copy_of_a_member_counts(packing, members, loose_grids, bundle, tmp_path):
    name, content = members[0]
    old = content[:-1000] + bytes(byte ^ 1 for byte in content[-1000:])
    bundle.write_bytes(PACKINGS[packing]([(f"./{name}", old), members[1], *members]))
    said = grid(bundle, tmp_path / "out").stderr
    assert_same_files(loose_grids, tmp_path / "out")
    assert said.count("differing copies") == 1 and f"copies of {name};" in said
    assert "from 12 inputs" in said


def test_a_hard_link_keeps_the_copy_before_it(members, bundle, tmp_path):
    old, new = members[0][1], members[1][1]
    bundle.write_bytes(tar([("a", old), ("b", (tarfile.LNKTYPE, "a")), ("a", new),
                            ("a", (tarfile.LNKTYPE, "a"))]))
    mwcdr("run", bundle, "-o", tmp_path / "bundled")
    mwcdr("run", write_folder(tmp_path / "files", [("a", new), ("b", old)]), "-o", tmp_path / "out")
    assert_same_files(tmp_path / "out", tmp_path / "bundled")
