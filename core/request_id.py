"""One id for each request: in its answer, on its log lines and on those of the jobs it starts."""

import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from core.body_limit import Application, Message, Receive, Send

HEADER = "X-Request-ID"
_RAW_HEADER = HEADER.lower().encode()
# Nothing that could break a header or pass for another field of a log line.
_SANE = re.compile(r"[A-Za-z0-9_.:=+/@-]{1,128}")
_STARTS_AN_ANSWER = ("http.response.start", "websocket.accept", "websocket.http.response.start")

current: ContextVar[str] = ContextVar("request_id", default="")


def chosen(offered: str) -> str:
    return offered if _SANE.fullmatch(offered) else str(uuid.uuid4())


@contextmanager
def using(request_id: str) -> Iterator[None]:
    token = current.set(request_id)
    try:
        yield
    finally:
        current.reset(token)


def with_request_id(app: Application) -> Application:
    """In ASGI, because the server writes its access log after Django's middleware has returned."""

    async def identified(scope: dict[str, Any], receive: Receive, send: Send) -> None:
        offered = dict(scope.get("headers", ())).get(_RAW_HEADER, b"")
        request_id = chosen(offered.decode("latin-1"))

        async def send_with_id(message: Message) -> None:
            if message["type"] in _STARTS_AN_ANSWER:
                headers = [h for h in message.get("headers", ()) if h[0].lower() != _RAW_HEADER]
                message = {**message, "headers": [*headers, (HEADER.encode(), request_id.encode())]}
            await send(message)

        with using(request_id):
            await app(scope, receive, send_with_id)

    return identified
