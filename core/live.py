"""Tells open WebSockets that something has changed, once the change is committed.

A notice carries no data. A listener reads the database, so a notice that is late, repeated or
lost can delay an update but never reorder or drop one.
"""

import asyncio
import logging
from typing import Any

from asgiref.sync import async_to_sync
from channels.layers import InMemoryChannelLayer, get_channel_layer
from django.db import transaction

logger = logging.getLogger(__name__)

NOTICE = {"type": "live.changed"}  # Channels calls the consumer's `live_changed`.

_listeners_loop: asyncio.AbstractEventLoop | None = None


def stream(kind: str, key: object) -> str:
    """The name under which one thing's changes are published, such as a session's."""
    return f"{kind}.{key}"


def publish(name: str) -> None:
    """Notifies the stream after the caller's transaction commits. Never raises."""

    def notify() -> None:
        try:
            _send(name)
        except Exception:
            logger.exception("Could not publish to %s", name)

    transaction.on_commit(notify)


async def subscribe(name: str, channel: str) -> None:
    global _listeners_loop
    _listeners_loop = asyncio.get_running_loop()
    await _layer().group_add(name, channel)


async def unsubscribe(name: str, channel: str) -> None:
    await _layer().group_discard(name, channel)


def _send(name: str) -> None:
    layer = _layer()
    if not isinstance(layer, InMemoryChannelLayer):
        async_to_sync(layer.group_send)(name, NOTICE)
    elif _listeners_loop and _listeners_loop.is_running():
        # This layer's queues are not thread-safe, so only their own loop may touch them.
        asyncio.run_coroutine_threadsafe(layer.group_send(name, NOTICE), _listeners_loop)


def _layer() -> Any:
    return get_channel_layer()
