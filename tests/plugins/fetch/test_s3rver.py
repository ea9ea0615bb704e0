"""fetch and --source against an S3 server of someone else's making, on loopback."""
import http.client
import os
import random
import subprocess
import threading
from datetime import datetime
from pathlib import Path

import pytest
from harness import BUILD, COMMAND, ROOT, mwcdr
from mock_archive import cycles, downloads_in, dump_key
from relay import Relay
from thin_archive import assert_same_run, passing_bytes, thin_dumps, write_dumps

BUCKETS = ("noaa-reanalyses-pds", "noaa-cdr-microwave-temp-sounder-brit-temp-pds")


class Server:
    def __init__(self, port):
        self.port = port

    def put(self, path, content):
        connection = http.client.HTTPConnection("127.0.0.1", self.port)
        connection.request("PUT", "/" + path, content)
        assert connection.getresponse().status == 200
        connection.close()

    def fetch(self, *words, **options):
        return mwcdr("fetch", *words, "--endpoint", f"http://127.0.0.1:{self.port}", "--retries", 0,
                     **options)


@pytest.fixture(scope="module")
def s3(tmp_path_factory):
    programs = [build / "s3rver/node_modules/.bin/s3rver" for build in (BUILD, ROOT / "build")]
    program = next((path for path in programs if path.exists()), None)
    if program is None:
        pytest.skip("no s3rver; .ci/install-s3rver installs it")
    words = [program, "-d", tmp_path_factory.mktemp("s3"), "-a", "127.0.0.1", "-p", "0", "--silent"]
    for bucket in BUCKETS:
        words += ["--configure-bucket", bucket]
    # It makes the tokens of a long listing with a cipher that OpenSSL 3 has retired.
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True,
                          env={**os.environ, "NODE_OPTIONS": "--openssl-legacy-provider"}) as run:
        try:
            yield Server(int(next(line for line in run.stdout if "listening" in line)
                             .split(":")[-1]))
        finally:
            run.kill()


def test_dumps_come_whole_and_only_once(s3, tmp_path):
    expected = {}
    for time in cycles("2015-01-31T18", 115):
        content = random.Random(str(time)).randbytes(5000)
        s3.put(dump_key(time), content)
        if datetime(2015, 2, 1) <= time <= datetime(2015, 3, 1):
            expected[f"AMSU-A/{time:%Y/%m}/{dump_key(time).split('/')[-1]}"] = content
    month = ("nnja", "--from", "2015-02", "--to", "2015-02", "-o", tmp_path)
    assert "to download: 113 files, 565000 bytes" in s3.fetch(*month).stdout
    assert downloads_in(tmp_path) == expected
    assert "downloaded 0 files" in s3.fetch(*month).stderr
    s3.put(dump_key(datetime(2015, 2, 1)), bytes(5000))
    assert "downloaded 1 file" in s3.fetch(*month).stderr
    assert downloads_in(tmp_path) == {**expected, next(iter(expected)): bytes(5000)}
    empty = s3.fetch("nnja", "--from", "2019-01", "--to", "2019-01", "--dry-run", status=1)
    assert "lists no AMSU-A file" in empty.stderr


def test_a_stopped_download_goes_on_by_range(s3, tmp_path):
    content = random.Random(1).randbytes(3_000_000)
    s3.put(dump_key(datetime(2016, 2, 2)), content)
    month = ("nnja", "--from", "2016-02", "--to", "2016-02", "-o", tmp_path)
    stopped = subprocess.run(["prlimit", "--fsize=1000000", BUILD / "bin/mwcdr", "fetch", *month,
                              "--endpoint", f"http://127.0.0.1:{s3.port}"], capture_output=True,
                             check=False)
    assert stopped.returncode == 1 and downloads_in(tmp_path) == {}
    assert "downloaded 1 file, 2000000 bytes" in s3.fetch(*month).stderr
    assert list(downloads_in(tmp_path).values()) == [content]


def test_a_listing_of_over_a_thousand_keys(s3):
    for day in range(1, 367):
        for hour in range(3):
            s3.put(f"{BUCKETS[1]}/data/2008/CICS_V00R01_AMSUA_FCDR_MOA_D08{day:03}_S0{hour}3233"
                   "_E031641_B0905556.nc", b"CDF")
    done = s3.fetch("fcdr", "--instrument", "AMSU-A", "--from", "2008", "--to", "2008", "--dry-run")
    assert "to download: 1098 files, 3294 bytes" in done.stdout and "gap" not in done.stdout


RECORD = ("record", "--keep-thin", "--layer", "TMT")


@pytest.fixture(scope="module")
def years(s3, tmp_path_factory):
    """Three years of simulated dumps in the bucket, and the record of the same files on disk."""
    folder = tmp_path_factory.mktemp("years")
    dumps = thin_dumps(2010, 36)
    for key, content in dumps.items():
        s3.put(key, content)
    mwcdr(*RECORD, write_dumps(dumps, folder / "dumps"), "--antenna", "-o", folder / "out")
    return folder / "out", [len(content) for content in dumps.values()]


def record_of_source(port, out):
    return [*RECORD, "--source", "nnja", "--from", "2010", "--to", "2012", "--retries", "0",
            "--endpoint", f"http://127.0.0.1:{port}", "-o", out]


def test_years_pass_through_the_room_of_two_months_and_only_once(s3, years, tmp_path):
    from_disk, sizes = years
    peak = 0
    with Relay(s3.port) as relay:
        with subprocess.Popen([COMMAND, *record_of_source(relay.port, tmp_path)]) as run:
            while run.poll() is None:
                peak = max(peak, passing_bytes(tmp_path / "grids"))
                threading.Event().wait(0.005)
        assert run.returncode == 0 and relay.files_asked() == len(sizes) == 179
        # Two months have five files each, and two more at their ends. Each has a short note.
        assert 5 * min(sizes) < peak <= 12 * (max(sizes) + 200) < sum(sizes) / 14
        for folder in ("grids", "."):
            assert_same_run(from_disk / folder, tmp_path / folder)
        assert "reused 72 of 72" in mwcdr(*record_of_source(relay.port, tmp_path)).stderr
        assert relay.files_asked() == 179
    assert_same_run(from_disk, tmp_path)


def is_the_only_part_file(folder, name):
    parts = [Path(place, file) for place, _, files in os.walk(folder)
             for file in files if file.endswith(".part")]
    return len(parts) == 1 and name in parts[0].name and parts[0].stat().st_size > 0


def test_a_record_that_is_killed_in_mid_download_finishes(s3, years, tmp_path):
    from_disk = years[0]
    with Relay(s3.port, stalls_in=b"gdas.20110615") as relay:
        with subprocess.Popen([COMMAND, *record_of_source(relay.port, tmp_path)]) as run:
            try:
                # June's other files come alongside, and are the last of the first 91.
                while not (relay.has_stalled.wait(0.05) and relay.files_asked() >= 91
                           and is_the_only_part_file(tmp_path, "20110615")):
                    assert run.poll() is None
            finally:
                run.kill()
    assert 32 <= len(list(tmp_path.glob("grids/*.nc"))) <= 34
    with Relay(s3.port) as relay:
        mwcdr(*record_of_source(relay.port, tmp_path))
        # The other 88 and the stalled one; and any of three that were whole but not yet noted.
        assert 89 <= relay.files_asked() <= 92 and b"\r\nRange: bytes=" in b"".join(relay.requests)
    for folder in ("grids", "."):
        assert_same_run(from_disk / folder, tmp_path / folder)
    assert passing_bytes(tmp_path / "grids") == 0
