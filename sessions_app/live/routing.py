from typing import Any
from urllib.parse import parse_qs

from channels.routing import URLRouter
from django.urls import path, re_path

from core.body_limit import Receive, Send
from sessions_app.live.consumers import SessionConsumer, UnknownPathConsumer

_router = URLRouter(
    [
        path("ws/sessions/<id:session_id>", SessionConsumer.as_asgi()),
        re_path("", UnknownPathConsumer.as_asgi()),
    ]
)


async def websockets(scope: dict[str, Any], receive: Receive, send: Send) -> None:
    query = parse_qs(scope["query_string"].decode("latin-1"))
    # Emptied in place: the server writes its log line from this same dictionary.
    scope["query_string"] = b""
    await _router({**scope, "token": query.get("token", [""])[0].strip()}, receive, send)
