"""A mock archive for each test, and the command aimed at it."""
import random

import pytest
from harness import mwcdr
from mock_archive import MockArchive, dump_key


@pytest.fixture
def archive():
    with MockArchive() as server:
        yield server


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def fetch(archive, out):
    def run(*words, **options):
        return mwcdr("fetch", *words, "--endpoint", archive.url, "--retry-wait", 0, "-o", out,
                     **options)
    return run


@pytest.fixture
def put_dumps(archive):
    """Return a function that stores AMSU-A dumps of noise, and gives what a download should."""
    def put(times, size=1000):
        expected = {}
        for time in times:
            key = dump_key(time)
            archive.files[key] = random.Random(f"{key}{size}").randbytes(size)
            expected[f"AMSU-A/{time:%Y/%m}/{key.split('/')[-1]}"] = archive.files[key]
        return expected
    return put
