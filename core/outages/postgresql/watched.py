"""A connection that does not wait for ever for a server that has frozen.

Keepalives miss that, since the server's kernel or a proxy still answers them. A time limit on
statements would end slow ones too. So a statement that waits asks whether a new caller is heard.
"""

import socket
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any

import psycopg

QUIET_SECONDS = 1.0


class WatchedConnection(psycopg.Connection[Any]):
    is_server_silent: Callable[[], bool] = staticmethod(lambda: False)

    def wait(self, gen: Any, *args: Any, **kwargs: Any) -> Any:
        return super().wait(self._watched(gen), *args, **kwargs)

    def _watched(self, steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        """psycopg sends `steps` what the socket is ready for, or nothing when it has timed out."""
        heard_at = time.monotonic()
        try:
            wanted = next(steps)
            while True:
                if ready := (yield wanted):
                    heard_at = time.monotonic()
                elif time.monotonic() - heard_at >= QUIET_SECONDS:
                    if self.is_server_silent():
                        self._cut()
                    heard_at = time.monotonic()
                wanted = steps.send(ready)
        except StopIteration as end:
            return end.value

    def _cut(self) -> None:
        """From underneath, so that everything above sees an ordinary lost connection."""
        with suppress(OSError), socket.socket(fileno=socket.dup(self.pgconn.socket)) as link:
            link.shutdown(socket.SHUT_RDWR)
