"""Servers that fail, lie or redirect; proxies; and runs that are stopped."""
import os
import pty
import resource
import signal
import ssl
import subprocess
import threading
import time
from dataclasses import replace

import pytest
from harness import BUILD, COMMAND, mwcdr
from mock_archive import NNJA, MockArchive, Reply, cycles, downloads_in, dump_key

MONTH = ("nnja", "--from", "2015-02", "--to", "2015-02")
TIMES = cycles("2015-02-01", 3)
FIRST = "GET [^?]*20150201.t00z"
LISTING = "list-type.*2015%2F02"
SLOW_DOWN = Reply(503, b"<Error><Code>SlowDown</Code></Error>")


def always(reply):
    return lambda _: reply


def cut_at(count, **more):
    return lambda reply: replace(reply, cut_at=count, **more)


def with_headers(**headers):
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    return lambda reply: replace(reply, headers={**reply.headers, **named}, cut_at=len(reply.body))


def ranges_of_first(archive):
    return [one.headers["Range"] for one in archive.file_requests() if "t00z" in one.path]


@pytest.fixture
def dumps(put_dumps):
    return put_dumps(TIMES)


@pytest.fixture
def bystander():
    with MockArchive() as server:
        yield server


@pytest.mark.parametrize("target, change", [
    *((target, change) for target in (FIRST, LISTING) for change in (
        always(SLOW_DOWN), always(Reply(500)), always(Reply(429)), always(Reply(42)), cut_at(0),
        lambda reply: replace(reply, body=reply.body[:-20]))),
    (LISTING, always(Reply(200, b"<Error><Code>InternalError</Code></Error>"))),
    (LISTING, lambda reply: Reply(200, reply.body.replace(b">false<", b">true<"))),
    (LISTING, lambda reply: Reply(200, reply.body.replace(b"<Size>1000", b"<Size>many"))),
    (FIRST, lambda reply: Reply(200, bytes(1001), {"Content-Length": None}, cut_at=1001)),
    (FIRST, lambda reply: Reply(206, bytes(1000), {"Content-Range": "bytes 1-1000/*"})),
])
def test_a_fault_that_passes_is_retried(target, change, archive, dumps, fetch, out):
    archive.spoil(target, change, times=2)
    fetch(*MONTH)
    assert downloads_in(out) == dumps and archive.faults[0][2] == 0


def test_the_waits_grow(archive, dumps, out):
    moments = []
    archive.spoil(FIRST, lambda _: moments.append(time.monotonic()) or SLOW_DOWN, times=5)
    mwcdr("fetch", *MONTH, "--endpoint", archive.url, "--retry-wait", 0.05, "-o", out)
    assert moments[4] - moments[3] >= 0.05 * 8 / 2  # a lower bound, which no slow machine breaks


def test_a_cut_reply_goes_on_where_it_ended_however_often(archive, dumps, fetch, out):
    archive.spoil(FIRST, cut_at(300), times=3)
    fetch(*MONTH, "--retries", 1)
    assert downloads_in(out) == dumps
    assert ranges_of_first(archive) == [None, "bytes=300-999", "bytes=600-999", "bytes=900-999"]


def test_a_server_without_ranges_sends_it_all_again(archive, dumps, fetch, out):
    archive.heeds_range = False
    archive.spoil(FIRST, cut_at(300))
    fetch(*MONTH)
    assert downloads_in(out) == dumps


def test_silence_is_a_fault(archive, dumps, fetch, out):
    end = threading.Event()
    archive.spoil(FIRST, cut_at(0, hold=end))
    fetch(*MONTH, "--timeout", 1, timeout=40)
    end.set()
    assert downloads_in(out) == dumps


@pytest.mark.parametrize("change, cause, tries", [
    (always(SLOW_DOWN), "answers 503 (SlowDown), after 3 tries", 3),
    (always(Reply(404)), "answers 404; if the archive has moved or changed, edit /", 1),
    (always(Reply(403)), "nnja.toml, line", 1),
    (lambda reply: replace(reply, body=bytes(999)), "has 999 bytes, but is listed with 1000", 3),
    (with_headers(ETag='"other"'), "is not the version that is listed", 3),
    (lambda reply: replace(reply, body=b"<html>".ljust(1000)), "is a web page", 1)], ids=range(6))
def test_a_lasting_fault_costs_one_file(change, cause, tries, archive, dumps, fetch, out):
    archive.spoil(FIRST, change, times=99)
    said = fetch(*MONTH, "--retries", 2, status=3).stderr
    assert cause in said and dump_key(TIMES[0]) in said and len(ranges_of_first(archive)) == tries
    assert downloads_in(out) == dict(list(dumps.items())[1:])
    archive.faults.clear()
    fetch(*MONTH)
    assert downloads_in(out) == dumps


def test_an_archive_that_stops_answering_stops_the_run(archive, put_dumps, fetch):
    put_dumps(cycles("2015-02-01", 100))
    archive.spoil("/gdas", always(SLOW_DOWN), times=9999)
    assert "100 files still to come" in fetch(*MONTH, "--retries", 1, status=1).stderr
    assert len(archive.file_requests()) <= 2 * (8 + 4)


@pytest.mark.parametrize("reply, cause", [
    (None, "lists no AMSU-A file of these months"),
    (Reply(404, b"<Error><Code>NoSuchBucket</Code></Error>"), "404 (NoSuchBucket)"),
    (Reply(301, b"<Error><Code>PermanentRedirect</Code></Error>"), "301 (PermanentRedirect)"),
    (Reply(200, b"<html>We have moved</html>"), "not that of an S3 bucket")])
def test_an_empty_or_moved_archive_names_the_data_file(reply, cause, archive, fetch, out):
    archive.spoil("list-type", always(reply), times=99 if reply else 0)
    said = fetch(*MONTH, status=1).stderr
    assert cause in said and f"edit {BUILD}/lib/mwcdr/data/sources/nnja.toml, line" in said
    assert not out.exists()


def test_a_listing_that_fails_halfway_or_loops_is_not_taken_for_gaps(archive, dumps, fetch):
    archive.page_size = 1
    archive.spoil("token=.*2$", always(SLOW_DOWN), times=7)
    assert "gap" not in fetch(*MONTH, status=1).stdout
    archive.spoil(LISTING, lambda reply: Reply(200, reply.body.replace(b"c=2", b"c=1")), times=99)
    assert "the listing does not end" in fetch(*MONTH, status=1).stderr


@pytest.mark.parametrize("heeds_if_match", [True, False])
@pytest.mark.parametrize("size", [1000, 200, 1500])
def test_an_object_that_changes_is_never_spliced(size, heeds_if_match, archive, dumps, fetch, out):
    def cut_and_change(reply):
        archive.files[dump_key(TIMES[0])] = dumps[next(iter(dumps))] = b"n" * size
        return replace(reply, cut_at=300)

    archive.heeds_if_match = heeds_if_match
    archive.spoil(FIRST, cut_and_change)
    fetch(*MONTH)
    assert downloads_in(out) == dumps
    assert "to download: 0 files" in fetch(*MONTH).stdout


def test_a_key_never_steers_a_path(archive, dumps, fetch, out, tmp_path):
    folder, name = dump_key(cycles("2015-02-09", 1)[0]).rsplit("/", 1)
    hostile = [f"../../../../../../../../../{name}", f"{tmp_path}/{name}", f"./{name}", "..",
               f"..\\{name}", f"{name}\0", f"\x1b[2J{name}", f".{name}", f"$(x) {name}", "x" * 300]
    archive.files.update({f"{folder}/{key}": b"hostile" for key in hostile})
    archive.files[f"{folder}/odd & ?#%2e/{name}"] = dumps[f"AMSU-A/2015/02/{name}"] = b"fine"
    stray = f"<Contents><Key>/{name}</Key><Size>7</Size></Contents></List".encode()
    archive.spoil(LISTING, lambda reply: Reply(200, reply.body.replace(b"</List", stray)))
    said = fetch(*MONTH, status=3).stderr
    assert said.count("the key is not a plain name") == len(hostile) + 1 and "\x1b" not in said
    assert downloads_in(out) == dumps and list(tmp_path.iterdir()) == [out]
    assert len(archive.file_requests()) == 4


def test_redirects_are_followed_only_within_the_endpoint(archive, bystander, dumps, fetch, out):
    def redirect(pattern, target, status=302):
        archive.spoil(pattern, always(Reply(status, b"<html>", {"Location": target})), times=99)

    archive.files["new/place"] = bystander.files["x"] = archive.files[dump_key(TIMES[0])]
    redirect(FIRST, "/new/place", 301)
    redirect("t06z", bystander.url + "/x")
    redirect("t12z", "/" + dump_key(TIMES[2]))
    said = fetch(*MONTH, status=3).stderr
    assert downloads_in(out) == dict(list(dumps.items())[:1]) and bystander.requests == []
    assert f"has moved to {archive.url}/new/place; to follow it for good, edit /" in said
    assert "outside the endpoint" in said and "redirects more than 8 times" in said


def test_beside_an_endpoint_only_a_named_proxy_is_used(archive, bystander, dumps, fetch, out):
    names = ("http_proxy", "https_proxy", "all_proxy", "ALL_PROXY")
    fetch(*MONTH, env={**os.environ, **dict.fromkeys(names, bystander.url)})
    assert bystander.requests == []
    archive.requests.clear()
    bystander.files = {dump_key(TIMES[0]): b"by the proxy"}
    fetch(*MONTH, "--proxy", bystander.url)
    assert archive.requests == [] and b"by the proxy" in downloads_in(out).values()
    assert all(one.target.startswith(f"{archive.url}/{NNJA[:19]}") for one in bystander.requests)


def web_get(url, **variables):
    environment = {**os.environ, "CURL_CA_BUNDLE": "", "SSL_CERT_FILE": "", **variables}
    done = subprocess.run([BUILD / "tests/plugins/fetch/web_get", url], capture_output=True,
                          text=True, env=environment, check=False)
    return done.stdout + done.stderr


def test_with_no_endpoint_proxies_and_redirects_lead_elsewhere(archive, bystander):
    archive.files["x"], bystander.files["x"] = b"direct", b"other"
    assert web_get(archive.url + "/x", http_proxy=bystander.url) == "other"
    assert web_get(archive.url + "/x", http_proxy=bystander.url, no_proxy="127.0.0.1") == "direct"
    archive.spoil("x", always(Reply(307, headers={"Location": bystander.url + "/x"})))
    assert web_get(archive.url + "/x") == "other"


def test_https_checks_the_certificate_and_stays_encrypted(bystander, tmp_path):
    key, certificate = str(tmp_path / "key"), str(tmp_path / "certificate")
    subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=mock",
                    "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate],
                   check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with MockArchive(tls) as secure:
        secure.files["x"] = b"content"
        assert "certificate" in web_get(secure.url + "/x") and secure.requests == []
        assert web_get(secure.url + "/x", SSL_CERT_FILE=certificate) == "content"
        secure.spoil("x", always(Reply(302, headers={"Location": bystander.url + "/x"})))
        assert "not encrypted" in web_get(secure.url + "/x", SSL_CERT_FILE=certificate)
        assert bystander.requests == []
        web_get(secure.url + "/x", https_proxy=bystander.url)
        assert [one.method for one in bystander.requests] == ["CONNECT"]


@pytest.fixture
def one_address(archive, tmp_path):
    archive.files["127.0.0.1/series.txt"] = b"1979 1 0.1\n" * 20
    (tmp_path / "one.toml").write_text(
        '[[collection]]\nname = "one"\nfolder = ""\nfiles = "http://127.0.0.1:9/series.txt"\n')
    return tmp_path / "one.toml"


@pytest.mark.parametrize("pattern, change", [
    ("HEAD", always(Reply(405))), ("series", with_headers(ETag=None))])
def test_a_file_with_no_version_is_always_fetched_whole(pattern, change, archive, one_address,
                                                        fetch, out):
    archive.spoil("GET", lambda reply: Reply(200, bytes(220), cut_at=100))
    archive.spoil(pattern, change, times=99)
    for content in (b"1" * 220, b"2" * 220):
        archive.files["127.0.0.1/series.txt"] = content
        fetch(one_address)
        assert downloads_in(out) == {"series.txt": content}


def test_a_file_with_only_a_date_goes_by_that(archive, one_address, fetch):
    for day, count in (("01", 1), ("01", 0), ("02", 1)):
        archive.faults.clear()
        archive.spoil("series", with_headers(ETag=None, Last_Modified=f"{day} May 2025"), times=9)
        assert f"downloaded {count} file" in fetch(one_address).stderr


def test_a_reply_whose_end_cannot_be_told_is_refused(archive, one_address, fetch, out):
    archive.spoil("series", with_headers(Content_Length=None), times=9)
    assert "gives no size" in fetch(one_address, status=1).stderr and downloads_in(out) == {}


def test_a_file_of_the_users_is_not_lost(archive, one_address, fetch, out):
    out.mkdir()
    for count, place in enumerate((".superseded", ".superseded/2")):
        (out / "series.txt").write_text(f"mine {count}")
        assert f"{out}/{place}/series.txt" in fetch(one_address).stderr
        assert (out / place / "series.txt").read_text() == f"mine {count}"
    assert downloads_in(out) == {"series.txt": archive.files["127.0.0.1/series.txt"]}


def test_downloads_run_side_by_side(archive, put_dumps, fetch, out):
    dumps = put_dumps(cycles("2015-02-01", 6))
    together = threading.Barrier(6, timeout=30)
    archive.spoil("/gdas", lambda reply: (together.wait(), reply)[1], times=6)
    fetch(*MONTH, "--connections", 6, "--retries", 0)
    assert downloads_in(out) == dumps


def start_and_hold(archive, out):
    """Return a run that has 300 bytes of the first file, and the event that lets it go on."""
    release = threading.Event()
    archive.spoil(FIRST, cut_at(300, hold=release))
    run = subprocess.Popen([COMMAND, "fetch", *MONTH, "--endpoint", archive.url, "--retry-wait",
                            "0", "-o", out], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    part = out / f"AMSU-A/2015/02/.mwcdr/{dump_key(TIMES[0]).split('/')[-1]}.part"
    while not (part.exists() and part.stat().st_size == 300):
        assert run.poll() is None
        time.sleep(0.01)
    return run, release


@pytest.mark.parametrize("stop, changes", [
    (signal.SIGKILL, False), (signal.SIGTERM, False), (signal.SIGKILL, True)])
def test_a_run_killed_in_mid_download_goes_on(stop, changes, archive, dumps, fetch, out):
    first = next(iter(dumps))
    run, release = start_and_hold(archive, out)
    run.send_signal(stop)
    assert run.wait() == -stop and first not in downloads_in(out)
    release.set()
    if changes:
        archive.files[dump_key(TIMES[0])] = dumps[first] = bytes(1000)
    fetch(*MONTH)
    assert downloads_in(out) == dumps and not list(out.rglob("*.part"))
    assert ranges_of_first(archive) == [None, None if changes else "bytes=300-999"]


def test_two_runs_share_a_folder(archive, dumps, fetch, out):
    run, release = start_and_hold(archive, out)
    threading.Timer(1, release.set).start()
    fetch(*MONTH)
    assert run.wait() == 0 and downloads_in(out) == dumps
    assert ranges_of_first(archive) == [None, "bytes=300-999"]


def test_a_full_disk_stops_the_run_and_keeps_what_has_come(archive, dumps, fetch, out):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (600, 600))

    assert "cannot write" in fetch(*MONTH, "--connections", 1, status=1, preexec_fn=limit).stderr
    assert downloads_in(out) == {}
    assert "to download: 3 files, 2400 bytes" in fetch(*MONTH).stdout and downloads_in(out) == dumps


def test_progress_on_a_terminal(archive, put_dumps, out):
    put_dumps(TIMES, size=1_000_000)
    archive.spoil(FIRST, lambda reply: time.sleep(0.2) or reply)  # it is drawn each 0.1 s at most
    screen, terminal = pty.openpty()
    subprocess.run([COMMAND, "fetch", *MONTH, "--endpoint", archive.url, "-o", out], check=True,
                   stdout=subprocess.DEVNULL, stderr=terminal)
    os.close(terminal)
    with open(screen, "rb", buffering=0) as shown:
        assert b"downloading, in MB: " in shown.read(4096)
