"""Bundles that are cut, damaged, too large or of another kind."""
import gzip
import random
import re
import resource
import tarfile
import zipfile

import netCDF4
import pytest
from bundles import COMPRESSORS, GZIP, PACKINGS, described, last_pieces, tar, write_folder, zipped
from harness import files_in, mwcdr, stored_values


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


@pytest.mark.parametrize("first, into, resumes", [(6, 0, 12), (6, 9000, 12), (11, 0, 12),
                                                  (4, 0, 8), (4, 9000, 8), (4, 0, 5)])
def test_zeros_in_the_place_of_members_are_named(first, into, resumes, members, bundle):
    named = [(f"orbit{i}", content) for i, (_, content) in enumerate(members)]
    whole = tar(named)
    starts = [whole.index(name.encode() + b"\0") for name, _ in named] + [len(whole)]
    start = starts[first] + into
    bundle.write_bytes(with_zeros(whole, start, starts[resumes] - start))
    read, faults = described(bundle, 3)
    assert read == last_pieces(named[:first] + named[resumes:])
    assert "has zeros where members should be" in faults[str(bundle)]
    assert (f"{bundle}/orbit{first}" in faults) == (into > 0)


@pytest.mark.parametrize("blocks", [1, 7, 20, 126, 2048])
def test_padding_is_no_loss(blocks, members, bundle, monkeypatch):
    monkeypatch.setattr(tarfile, "RECORDSIZE", 512 * blocks)
    bundle.write_bytes(tar(members[:1]) + tar(members[1:5]) + tar(members[5:]))
    assert described(bundle) == (last_pieces(members), {})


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
