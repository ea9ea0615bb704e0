"""A mirror of buckets and web sites on loopback, which can be told to misbehave."""
import hashlib
import re
import sys
import threading
from collections import namedtuple
from dataclasses import dataclass
from datetime import datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, quote_plus, unquote, urlsplit
from xml.sax.saxutils import escape

Request = namedtuple("Request", "method target path query headers")
NNJA = "noaa-reanalyses-pds/observations/reanalysis/"


@dataclass
class Reply:
    status: int
    body: bytes = b""
    headers: dict = None
    cut_at: int = None  # bytes sent before the connection is closed
    hold: threading.Event = None  # is waited for before that


def dump_key(time, folder="amsua/1bamua"):
    name = f"gdas.{time:%Y%m%d.t%Hz}.{folder.split('/')[1]}.tm00.bufr_d"
    return f"{NNJA}{folder}/{time:%Y/%m}/bufr/{name}"


def cycles(first, count):
    return [datetime.fromisoformat(first) + timedelta(hours=6 * i) for i in range(count)]


def downloads_in(folder):
    """Return the content of each file that is not hidden, by its path in the folder."""
    paths = (path.relative_to(folder) for path in Path(folder).rglob("*") if path.is_file())
    return {str(path): (folder / path).read_bytes() for path in paths
            if not any(part.startswith(".") for part in path.parts)}


def etag_of(content):
    return f'"{hashlib.md5(content).hexdigest()}"'


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        url = urlsplit(self.path)
        request = Request(self.command, self.path, unquote(url.path)[1:],
                          dict(parse_qsl(url.query)), self.headers)
        reply = self.server.answer(request)
        self.send_response(reply.status)
        for name, value in {"Content-Length": len(reply.body), **(reply.headers or {})}.items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(reply.body[:reply.cut_at])
        if reply.hold:
            reply.hold.wait(60)
        self.close_connection = reply.cut_at is not None

    do_HEAD = do_CONNECT = do_GET

    def log_message(self, *_):
        pass


class ServedInBackground:
    """Makes a server run for the length of a `with` block."""

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class MockArchive(ServedInBackground, ThreadingHTTPServer):
    """`files` has the content of each "bucket/key" or "host/path"."""

    request_queue_size = 64

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"http{'s' if tls else ''}://127.0.0.1:{self.server_port}"
        self.files, self.requests, self.faults = {}, [], []
        self.page_size = 1000
        self.heeds_if_match = self.heeds_range = True
        self.lock = threading.Lock()

    def handle_error(self, request, client_address):
        if not isinstance(sys.exc_info()[1], OSError):  # else the client has hung up
            super().handle_error(request, client_address)

    def spoil(self, pattern, change, times=1):
        """Send change(reply) for the next requests whose "METHOD /target" has the pattern."""
        self.faults.append([pattern, change, times])

    def file_requests(self):
        return [one for one in self.requests if one.method == "GET" and not one.query]

    def answer(self, request):
        with self.lock:
            self.requests.append(request)
            reply = self.listing(request) if "list-type" in request.query else self.file(request)
            fault = next((fault for fault in self.faults if fault[2] > 0
                          and re.search(fault[0], f"{request.method} {request.target}")), None)
            if fault:
                fault[2] -= 1
        return fault[1](reply) if fault else reply

    def listing(self, request):
        bucket = request.path.rstrip("/") + "/"
        keys = sorted(path[len(bucket):] for path in self.files
                      if path.startswith(bucket + request.query["prefix"]))
        first = int(request.query.get("continuation-token", "a/b+c=0").removeprefix("a/b+c="))
        end = first + self.page_size
        text = f"<IsTruncated>{str(end < len(keys)).lower()}</IsTruncated>"
        if end < len(keys):
            text += f"<NextContinuationToken>a/b+c={end}</NextContinuationToken>"
        for key in keys[first:end]:
            content = self.files[bucket + key]
            etag = escape(etag_of(content), {'"': "&quot;"})
            text += (f"<Contents><Key>{quote_plus(key)}</Key><Size>{len(content)}</Size>"
                     f"<ETag>{etag}</ETag></Contents>")
        return Reply(200, ('<ListBucketResult xmlns="http://s3.amazonaws.com/doc/2006-03-01/">'
                           f"<EncodingType>url</EncodingType>{text}</ListBucketResult>").encode())

    def file(self, request):
        content = self.files.get(request.path)
        if content is None:
            return Reply(404, b"<Error><Code>NoSuchKey</Code></Error>")
        headers = {"ETag": etag_of(content)}
        if self.heeds_if_match and request.headers["If-Match"] not in (None, headers["ETag"]):
            return Reply(412)
        if not (self.heeds_range and request.headers["Range"]):
            return Reply(200, content, headers)
        first, last = map(int, request.headers["Range"].removeprefix("bytes=").split("-"))
        if first >= len(content):
            return Reply(416)
        headers["Content-Range"] = f"bytes {first}-{min(last, len(content) - 1)}/{len(content)}"
        return Reply(206, content[first:last + 1], headers)
