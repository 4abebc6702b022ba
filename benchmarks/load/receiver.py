"""The partners' webhook receiver, which notes when each session's event arrives."""

import json
import threading
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from benchmarks.stack.process import LOOPBACK


class Receiver(ThreadingHTTPServer):
    request_queue_size = 128

    def __init__(self) -> None:
        super().__init__((LOOPBACK, 0), _Handler)
        self.url = f"http://{LOOPBACK}:{self.server_port}/hook"
        self.arrivals: dict[str, list[float]] = {}
        self.changed = threading.Condition()

    def wait_for(self, session_ids: Collection[str], seconds: float) -> bool:
        with self.changed:
            return self.changed.wait_for(lambda: self.arrivals.keys() >= set(session_ids), seconds)


class _Handler(BaseHTTPRequestHandler):
    server: Receiver

    def do_POST(self) -> None:
        event = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        with self.server.changed:
            self.server.arrivals.setdefault(event["session_id"], []).append(time.monotonic())
            self.server.changed.notify_all()
        self.send_response_only(HTTPStatus.NO_CONTENT)
        self.end_headers()


@contextmanager
def receiving() -> Iterator[Receiver]:
    with Receiver() as receiver:
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        try:
            yield receiver
        finally:
            receiver.shutdown()
