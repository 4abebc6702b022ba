"""A webhook receiver on loopback, so that the demo's log holds real requests and answers."""

import itertools
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import Any

from django.conf import settings

FAILS_ONE_IN = 9


@contextmanager
def receiving() -> Iterator[str]:
    """Yields the receiver's URL, which webhooks may reach only for as long as it listens."""
    requests = itertools.count(1)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            self.rfile.read(int(self.headers["Content-Length"]))
            is_up = next(requests) % FAILS_ONE_IN
            body = b'{"received": true}' if is_up else b'{"error": "Try again shortly."}'
            self.send_response(200 if is_up else 503)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, format: str, *args: Any) -> None:
            """Silent, to leave the terminal to the progress bar."""

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        address = f"127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        settings.WEBHOOK_ALLOW_HOSTS.append(address)
        try:
            yield f"http://{address}/demo-receiver"
        finally:
            settings.WEBHOOK_ALLOW_HOSTS.remove(address)
            server.shutdown()
