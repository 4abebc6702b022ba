import threading
import time
from contextlib import suppress
from typing import Any

import psycopg
from psycopg_pool import ConnectionPool, PoolTimeout

from core.outages.postgresql.watched import WatchedConnection

PATIENCE_SECONDS = 0.25
PROBE_EVERY_SECONDS = 0.5
# The pool's own retries grow to minutes apart. Once they give up, the next caller starts afresh.
RECONNECT_SECONDS = 1


class WatchfulPool(ConnectionPool[Any]):
    """Tells a busy pool, which is worth waiting for, from a server that is away."""

    def __init__(self, *, kwargs: dict[str, Any], **options: Any) -> None:
        self._parameters = kwargs
        self._probing = threading.Lock()
        self._probe_after = 0.0
        self._is_away = False
        # Apart from the probe, which runs statements that may have to ask.
        self._listening = threading.Lock()
        self._listen_after = 0.0
        self._is_silent = False

        class Connection(WatchedConnection):
            is_server_silent = staticmethod(self._server_is_silent)

        options.setdefault("reconnect_timeout", RECONNECT_SECONDS)
        super().__init__(kwargs=kwargs, connection_class=Connection, **options)

    def getconn(self, timeout: float | None = None) -> Any:
        if not self._is_away:
            with suppress(PoolTimeout):
                return super().getconn(PATIENCE_SECONDS)
        self._probe()
        if self._is_away:
            raise psycopg.OperationalError("PostgreSQL does not accept connections.")
        return super().getconn(timeout)

    def _server_is_silent(self) -> bool:
        """A refusal is an answer: such a server may still finish the statements that it has."""
        with self._listening:
            if time.monotonic() >= self._listen_after:
                try:
                    psycopg.connect(**self._parameters).close()
                    self._is_silent = False
                except psycopg.OperationalError as error:
                    self._is_silent = isinstance(error, psycopg.errors.ConnectionTimeout)
                self._listen_after = time.monotonic() + PROBE_EVERY_SECONDS
                if self._is_silent:
                    self._is_away, self._probe_after = True, self._listen_after
            return self._is_silent

    def _probe(self) -> None:
        """One caller asks for all. While the server is known to be away, the rest do not wait."""
        if not self._probing.acquire(blocking=not self._is_away):
            return
        try:
            if time.monotonic() >= self._probe_after:
                self._ask_server()
        finally:
            self._probing.release()

    def _ask_server(self) -> None:
        try:
            psycopg.connect(**self._parameters).close()
        except psycopg.OperationalError as error:
            # A server with no slot to spare is still serving the connections that the pool has.
            if not any(words in str(error) for words in ("too many", "slots are reserved")):
                self._is_away = True
                raise
        else:
            # Left alone, the pool would find its dead connections one by one, with pauses between.
            self.check()
        finally:
            self._probe_after = time.monotonic() + PROBE_EVERY_SECONDS
        self._is_away = False
