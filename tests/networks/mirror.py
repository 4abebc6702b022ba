"""A server on loopback. The first part of a path says how it behaves."""

import hashlib
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from scoring.networks import Network

WEIGHTS = bytes(range(256)) * 1000
BODIES = {"good": WEIGHTS, "wrong": WEIGHTS[::-1], "short": WEIGHTS[:1000], "stalled": WEIGHTS[:9]}
TRICKLE_BYTES, TRICKLE_SECONDS = 30, 0.05


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        with suppress(ConnectionError):
            self.answer(self.path.split("/")[1], self.server.closing)

    def do_CONNECT(self):
        self.server.asked.append(self.path)
        self.send_error(403)

    def answer(self, manner, closing):
        if manner == "absent":
            self.send_error(404)
            return
        if manner != "silent":
            self.send_response(200)
            if manner != "endless":
                self.send_header("Content-Length", str(len(WEIGHTS)))
            self.end_headers()
        self.wfile.write(BODIES.get(manner, b""))
        if manner in ("silent", "stalled"):
            closing.wait()
        if manner == "slow":
            for index in range(TRICKLE_BYTES):
                self.wfile.write(WEIGHTS[index : index + 1])
                closing.wait(TRICKLE_SECONDS)
            self.wfile.write(WEIGHTS[TRICKLE_BYTES:])
        while manner == "endless" and not closing.is_set():
            self.wfile.write(WEIGHTS)

    def log_message(self, *arguments):
        pass


class Mirror(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.asked = []
        self.closing = threading.Event()

    def network(self, *manners, name="net.onnx"):
        first, *others = (f"{self.origin}/{manner}/{name}" for manner in manners)
        return Network(name, first, hashlib.sha256(WEIGHTS).hexdigest(), other_urls=tuple(others))
