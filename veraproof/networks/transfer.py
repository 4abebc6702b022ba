"""Reads one file from one source, and checks its hash."""

import hashlib
import time
from http.client import HTTPException
from io import BufferedIOBase
from pathlib import Path
from threading import Thread
from urllib.error import HTTPError
from urllib.request import urlopen

from scoring.limits import MEGABYTE
from scoring.networks import Network

TIMEOUT_SECONDS = 30
MAX_BYTES = 20 * MEGABYTE
_CHUNK_BYTES = 64 * 1024


def is_expected(content: bytes | bytearray, network: Network) -> bool:
    return hashlib.sha256(content).hexdigest() in (network.sha256, *network.other_sha256)


class Transfer(Thread):
    """A daemon, because no timeout ends a name look-up that hangs: it can only be left behind.

    It reads into memory, so that one which is left behind leaves no file.
    """

    def __init__(self, network: Network, source: str | Path) -> None:
        super().__init__(daemon=True)
        self.network, self.source = network, source
        self.content = bytearray()
        self.size: int | None = None
        self.heard_at = time.monotonic()
        self.is_whole = False
        self.problem = ""

    def run(self) -> None:
        try:
            self._read()
        except HTTPError as error:
            self._fail(f"the server answered {error.code}")
        except (OSError, HTTPException, ValueError) as error:
            cause = getattr(error, "reason", error)
            self._fail(getattr(cause, "strerror", None) or cause)

    def _read(self) -> None:
        with self._open() as file:
            # read1 returns what has come, so that a trickle counts as movement.
            while len(self.content) <= MAX_BYTES and (chunk := file.read1(_CHUNK_BYTES)):
                self.content += chunk
                self.heard_at = time.monotonic()
        if len(self.content) > MAX_BYTES:
            self._fail("it is far larger than the expected file")
        elif self.size and len(self.content) < self.size:
            self._fail(f"it broke off after {len(self.content)} of {self.size} bytes")
        elif not is_expected(self.content, self.network):
            self._fail(f"it is another file, whose SHA-256 hash is not {self.network.sha256}")
        else:
            self.is_whole = True

    def _open(self) -> BufferedIOBase:
        if isinstance(self.source, Path):
            self.size = self.source.stat().st_size
            return self.source.open("rb")
        response: BufferedIOBase = urlopen(self.source, timeout=TIMEOUT_SECONDS)
        self.size = getattr(response, "length", None)
        return response

    def _fail(self, cause: object) -> None:
        self.problem = f"Cannot get {self.source}: {cause}."
