"""Files that a step lists and opens by name, through files.h."""
import ctypes
import gzip
import os
from pathlib import Path

import pytest
from bundles import COMPRESSORS, tar, zipped
from harness import BUILD, compile_plugin, mwcdr

pytestmark = pytest.mark.usefixtures("mocked")


def write(name, content):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content)
    return name


def shown(*arguments, **options):
    """Return the name, version, path and text or problem of each file that the step has opened."""
    lines = mwcdr("run", *arguments, **options).stdout.replace(f"{Path.cwd()}/", "").splitlines()
    return [line.split("|") for line in lines]


def test_a_path_is_listed_by_the_rules_of_the_inputs():
    write("fields/plain", b"one")
    write("fields/.old/plain", b"hidden")
    write("elsewhere/packed", COMPRESSORS["bzip2"](b"two"))
    os.symlink("../elsewhere", "fields/linked")
    os.symlink("absent", "fields/broken")
    write("fields/order",
          tar([("z", b"four"), ("a.zip", zipped([("m", gzip.compress(b"three"))]))]))
    write("fields/short", gzip.compress(bytes(range(256)) * 999)[:-20])
    lines = shown(write("in", b"MOCK in"), "-s", "show:path=fields")
    assert [(name, text) for name, _, _, text in lines] == [
        ("fields/broken", "No such file or directory"), ("fields/linked/packed", "two"),
        ("fields/order/a.zip/m", "three"), ("fields/order/z", "four"), ("fields/plain", "one"),
        ("fields/short", "the gzip stream is cut short")]
    assert lines[4][2] == "fields/plain"


def test_a_copy_is_made_once_and_a_version_follows_the_file():
    write("fields", zipped([("m", b"one")]))
    inputs = [write(f"in{i}", b"MOCK in") for i in range(6)]
    first = shown(*inputs, "-j", 3, "-s", "show:path=fields")
    assert len(first) == 6 and all(line == first[0] for line in first)
    assert shown("in0", "-s", "show:path=fields")[0][1] == first[0][1]
    write("fields", zipped([("m", b"two")]))
    assert shown("in0", "-s", "show:path=fields")[0][1] != first[0][1]


def test_only_so_many_copies_are_kept():
    write("fields", tar([(f"{i:03}", b"text") for i in range(200)]))
    lines = shown(write("a", b"MOCK in"), write("b", b"MOCK in"), "-j", 1, "-s", "show:path=fields")
    assert len(lines) == 400 and lines[0][0] == lines[200][0] and lines[0][2] != lines[200][2]


def test_of_members_with_one_name_the_last_is_opened():
    write("order", gzip.compress(tar([("m", b"MOCK first"), ("m", b"MOCK second")])))
    assert [(name, text) for name, _, _, text in shown("order", "-j", 1, "-s", "show")] == [
        ("order/m", "MOCK second")]


def test_a_companion_may_lie_in_any_bundle():
    write("data", tar([("1", b"MOCK data one"), ("2", b"MOCK data two"),
                       ("3", b"MOCK companion two")]))
    write("places", zipped([("1", b"MOCK companion one")]))
    lines = mwcdr("run", "data", "places", "-j", 1, "-s", "show").stdout.splitlines()
    assert [line.split("|")[-1] for line in lines] == [
        "MOCK companion one", "MOCK data one", "MOCK companion two", "MOCK data two"]


def test_a_file_named_twice_is_read_twice_only_for_a_step_that_asks(monkeypatch, tmp_path):
    write("folder/in", b"MOCK in")
    assert len(shown("folder/in", "./folder/in", "-s", "show")) == 1
    compile_plugin(Path(__file__).parent / "mock_reader.c", tmp_path / "asks" / "mock.so",
                   "-DSINK_FLAGS=MWCDR_STEP_EACH_ARGUMENT")
    monkeypatch.setenv("MWCDR_PLUGIN_PATH", str(tmp_path / "asks"))
    assert len(shown("folder/in", "./folder/in", "-s", "show")) == 2
    assert len(shown("folder/in", "folder", "-s", "show")) == 1


def test_a_temporary_folder_that_fails_stops_the_run(monkeypatch):
    monkeypatch.setenv("TMPDIR", "absent")
    write("order", gzip.compress(tar([("m", b"MOCK in")])))
    said = mwcdr("run", "order", "-s", "show", status=1).stderr
    assert "error: order: cannot make absent/" in said


@pytest.mark.no_sanitizer
def test_bundles_in_memory():
    library = ctypes.CDLL(str(BUILD / "lib" / "libmwcdr.so"))
    session, job = ctypes.c_void_p(), ctypes.c_void_p()
    said = []
    listener = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_int32, ctypes.c_char_p)(
        lambda user, level, text: said.append(text.decode().split("|")[::3]))
    assert library.mwcdr_session_create(None, ctypes.byref(session)) == 0
    assert library.mwcdr_job_create(session, None, ctypes.byref(job)) == 0
    for name, content in [(b"zip", zipped([("m", b"MOCK 1")])), (b"lone", b"MOCK 2"),
                          (b"txz", COMPRESSORS["xz"](tar([("m", b"MOCK 3")]))),
                          (b"twin", b"MOCK 4"), (b"twin", b"MOCK 5")]:
        assert library.mwcdr_job_add_bytes(job, name, content, ctypes.c_int64(len(content))) == 0
    assert library.mwcdr_job_add_step(job, b"show") == 0
    library.mwcdr_job_listen(job, listener, None, None)
    assert library.mwcdr_job_run(job) == 0
    assert os.listdir("scratch") == []
    library.mwcdr_job_destroy(job)
    library.mwcdr_session_destroy(session)
    assert said == [["zip/m", "MOCK 1"], ["lone", "MOCK 2"], ["txz/m", "MOCK 3"],
                    *[["twin", "another input has the same name"]] * 2]
