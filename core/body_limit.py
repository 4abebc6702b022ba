"""Caps request bodies in ASGI, because Django spools a whole body before any view runs."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from tempfile import SpooledTemporaryFile
from typing import Any

from core.outages.causes import outage_behind

Message = Mapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Application = Callable[..., Awaitable[None]]

PASSED_LIMIT_KEY = "veraproof.passed_body_limit"
OUTAGE_KEY = "veraproof.outage"
PIECE_BYTES = 256 * 1024
_FRAMING_HEADERS = (b"content-length", b"transfer-encoding")


@dataclass(frozen=True)
class BodyLimit:
    size: int
    description: str


def limit_bodies(app: Application, limit_for: Callable[[str], BodyLimit]) -> Application:
    """Answer 413 as soon as a body is known to pass the limit for its path.

    Answer 503 if the disk has no room to spool it.
    """

    async def guarded(scope: dict[str, Any], receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await app(scope, receive, send)
        has_answered = False

        async def answer(message: Message) -> None:
            nonlocal has_answered
            has_answered = True
            await send(message)

        try:
            return await limited(scope, receive, answer)
        except OSError as error:
            if has_answered or not (outage := outage_behind(error)):
                raise
        return await _refuse(app, scope | {OUTAGE_KEY: outage}, send)

    async def limited(scope: dict[str, Any], receive: Receive, send: Send) -> None:
        limit = limit_for(scope["path"])
        headers = dict(scope["headers"])
        if b"transfer-encoding" in headers:
            return await _serve_chunked(app, scope, receive, send, limit)
        if int(headers.get(b"content-length", 0)) > limit.size:
            return await _refuse(app, scope | {PASSED_LIMIT_KEY: limit}, send)
        return await app(scope, receive, send)

    return guarded


async def _serve_chunked(
    app: Application, scope: dict[str, Any], receive: Receive, send: Send, limit: BodyLimit
) -> None:
    """Measure the body first: it declares no length, so Django and DRF would read it as empty."""
    with SpooledTemporaryFile(max_size=PIECE_BYTES) as body:
        more = True
        while more:
            message = await receive()
            if message["type"] == "http.disconnect":
                return None
            piece = message.get("body", b"")
            if body.tell() + len(piece) > limit.size:
                return await _refuse(app, scope | {PASSED_LIMIT_KEY: limit}, send)
            body.write(piece)
            more = message.get("more_body", False)
        size = body.tell()
        body.seek(0)
        replaying = True

        async def replay() -> Message:
            nonlocal replaying
            if not replaying:
                return await receive()
            piece = body.read(PIECE_BYTES)
            replaying = body.tell() < size
            return {"type": "http.request", "body": piece, "more_body": replaying}

        headers = [header for header in scope["headers"] if header[0] not in _FRAMING_HEADERS]
        headers.append((b"content-length", b"%d" % size))
        return await app({**scope, "headers": headers}, replay, send)


async def _refuse(app: Application, scope: dict[str, Any], send: Send) -> None:
    """Hand the request on without its body, for `core.middleware.refuse_large_bodies`."""
    messages: asyncio.Queue[Message] = asyncio.Queue()
    messages.put_nowait({"type": "http.request"})
    await app(scope, messages.get, send)
