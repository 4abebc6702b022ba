"""One request, to a checked address, within one deadline.

Written on http.client, because the deadline needs the socket: the timeouts of higher-level
clients start again with each byte. It also knows nothing of proxies, .netrc or redirects.
"""

import socket
import ssl
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from http.client import HTTPConnection, HTTPException, HTTPResponse

from core.connections import release_database
from core.outbound.errors import OutboundError, TimedOut
from core.outbound.guard import permitted_addresses
from core.outbound.target import Address, Target

SECONDS_BEFORE_NEXT_ADDRESS = 3


@dataclass(frozen=True)
class Answer:
    status: int
    body: bytes
    """At most `max_bytes`, and only what came before the deadline."""


def post(
    url: str, body: bytes, headers: Mapping[str, str], *, seconds: float, max_bytes: int
) -> Answer:
    """Raises OutboundError unless a status and headers arrive within `seconds` in all."""
    release_database()
    deadline = time.monotonic() + seconds
    target = Target.of(url)
    addresses = permitted_addresses(target, seconds)
    try:
        with ExitStack() as stack:
            link = stack.enter_context(_connect(addresses, target.port, deadline))
            stack.enter_context(_cut_off(link, deadline))
            if target.scheme == "https":
                link = stack.enter_context(_tls().wrap_socket(link, server_hostname=target.host))
            connection = stack.enter_context(closing(HTTPConnection(target.host, target.port)))
            connection.sock = link
            fixed = {"Host": target.authority, "Connection": "close"}
            connection.request("POST", target.path, body, {**headers, **fixed})
            response = stack.enter_context(connection.getresponse())
            _time_left(deadline)  # Headers that were cut off read as if they had ended.
            return Answer(response.status, _start_of(response, max_bytes))
    except (OSError, HTTPException, ValueError) as error:
        if isinstance(error, TimeoutError) or time.monotonic() >= deadline:
            raise TimedOut(f"No answer within {seconds:g} seconds.") from None
        raise OutboundError(_explain(error)) from None


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()


def _time_left(deadline: float) -> float:
    seconds = deadline - time.monotonic()
    if seconds <= 0:
        raise TimeoutError
    return seconds


def _connect(addresses: list[Address], port: int, deadline: float) -> socket.socket:
    for address in addresses[:-1]:
        with suppress(OSError):
            return _open(address, port, min(_time_left(deadline), SECONDS_BEFORE_NEXT_ADDRESS))
    return _open(addresses[-1], port, _time_left(deadline))


def _open(address: Address, port: int, seconds: float) -> socket.socket:
    link = socket.socket(socket.AF_INET if address.version == 4 else socket.AF_INET6)
    try:
        link.settimeout(seconds)
        link.connect((str(address), port))
    except OSError:
        link.close()
        raise
    return link


@contextmanager
def _cut_off(link: socket.socket, deadline: float) -> Iterator[None]:
    """Ends whatever waits on the connection at the deadline."""
    link.settimeout(_time_left(deadline))
    # A duplicate, because TLS takes the original's descriptor over.
    with link.dup() as handle:

        def shut_down() -> None:
            with suppress(OSError):
                handle.shutdown(socket.SHUT_RDWR)

        timer = threading.Timer(_time_left(deadline), shut_down)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()


def _start_of(response: HTTPResponse, max_bytes: int) -> bytes:
    start = b""
    # The status is the answer. A body that breaks off does not take it back.
    with suppress(OSError, HTTPException, ValueError):
        while len(start) < max_bytes and (piece := response.read1(max_bytes - len(start))):
            start += piece
    return start[:max_bytes]


def _explain(error: Exception) -> str:
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"The TLS certificate was not accepted: {error.verify_message}"
    if isinstance(error, ssl.SSLError):
        return "The TLS connection failed. Does that port speak https?"
    if isinstance(error, ConnectionRefusedError):
        return "The connection was refused."
    if isinstance(error, ConnectionError):
        return "The connection was closed before an answer came."
    if isinstance(error, OSError):
        return f"The connection failed: {error.strerror}."
    return "The answer was not valid HTTP."
