from typing import Any
from urllib.parse import parse_qsl

from channels.routing import URLRouter
from django.urls import path, re_path

from core.body_limit import Receive, Send
from sessions_app.live.consumers import DashboardConsumer, SessionConsumer, UnknownPathConsumer

_router = URLRouter(
    [
        path("ws/sessions/<id:session_id>", SessionConsumer.as_asgi()),
        path("ws/dashboard", DashboardConsumer.as_asgi()),
        re_path("", UnknownPathConsumer.as_asgi()),
    ]
)


async def websockets(scope: dict[str, Any], receive: Receive, send: Send) -> None:
    pairs = parse_qsl(scope["query_string"].decode("latin-1"))
    query = {name: value.strip() for name, value in pairs}
    # Emptied in place: the server writes its log line from this same dictionary.
    scope["query_string"] = b""
    await _router({**scope, "query": query}, receive, send)
