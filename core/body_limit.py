"""Caps request bodies in ASGI, because Django spools a whole body before any view runs."""

import json
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from typing import Any

Message = Mapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Application = Callable[[dict[str, Any], Receive, Send], Awaitable[None]]


@dataclass(frozen=True)
class BodyLimit:
    size: int
    description: str


def limit_bodies(app: Application, limit_for: Callable[[str], BodyLimit]) -> Application:
    """Answer 413 as soon as a body is known to pass the limit for its path."""

    async def limited(scope: dict[str, Any], receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await app(scope, receive, send)
        limit = limit_for(scope["path"])
        if int(dict(scope["headers"]).get(b"content-length", 0)) > limit.size:
            return await _refuse(send, limit)
        received = 0

        # A chunked body declares no length, so it is counted as it arrives.
        async def counting_receive() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received <= limit.size:
                return message
            await _refuse(send, limit)
            return {"type": "http.disconnect"}  # Django drops what it has read, silently.

        return await app(scope, counting_receive, send)

    return limited


async def _refuse(send: Send, limit: BodyLimit) -> None:
    detail = f"Request payload exceeds maximum size: {limit.description}."
    body = json.dumps({"detail": detail}).encode()
    headers = [(b"content-type", b"application/json"), (b"content-length", b"%d" % len(body))]
    await send({"type": "http.response.start", "status": 413, "headers": headers})
    await send({"type": "http.response.body", "body": body})
