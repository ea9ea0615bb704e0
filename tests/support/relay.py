"""Passes connections on to a server on loopback, to see its requests and to stall one reply."""
import select
import socket
import threading
from contextlib import suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer

from mock_archive import ServedInBackground

BYTES_BEFORE_STALL = 20000


class Handler(BaseRequestHandler):
    def handle(self):
        relay, client, allowed = self.server, self.request, None
        with suppress(OSError), socket.create_connection(("127.0.0.1", relay.target)) as server:
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while True:
                sender = select.select([client, server], [], [])[0][0]
                if not (data := sender.recv(1 << 16)):
                    return
                if sender is client:
                    relay.requests.append(data)
                    if relay.stalls_in and relay.stalls_in in data:
                        allowed = BYTES_BEFORE_STALL
                    server.sendall(data)
                    continue
                client.sendall(data[:allowed])
                if allowed is not None and not (allowed := max(allowed - len(data), 0)):
                    relay.has_stalled.set()


class Relay(ServedInBackground, ThreadingTCPServer):
    """The reply to a request that has `stalls_in` falls silent after its first bytes."""

    daemon_threads = True
    request_queue_size = 64

    def __init__(self, target, stalls_in=None):
        super().__init__(("127.0.0.1", 0), Handler)
        self.target, self.stalls_in, self.port = target, stalls_in, self.server_address[1]
        self.requests, self.has_stalled = [], threading.Event()

    def files_asked(self):
        return sum(b"list-type" not in request for request in self.requests)
