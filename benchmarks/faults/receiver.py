import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

from benchmarks.faults.relay import Relay
from benchmarks.stack.process import LOOPBACK


@contextmanager
def receiving(received: list[str]) -> Iterator[Relay]:
    """A partner's webhook receiver, which appends the id of each event that arrives whole."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            size = int(self.headers["Content-Length"])
            if len(self.rfile.read(size)) == size:
                received.append(self.headers["webhook-id"])
                self.send_response(204)
                self.end_headers()

        def log_message(self, *arguments: Any) -> None:
            pass

    with ThreadingHTTPServer((LOOPBACK, 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            with Relay(server.server_port) as relay:
                yield relay
        finally:
            server.shutdown()
