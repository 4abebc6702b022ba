import asyncio
import time
from contextlib import suppress
from typing import Any

from channels.db import database_sync_to_async
from channels.exceptions import ChannelFull
from channels.generic.websocket import AsyncJsonWebsocketConsumer

from core import live
from core.errors import NOT_FOUND
from sessions_app.live.access import CloseCode, Refused, expiry_of, session_for
from sessions_app.live.updates import updates_after

# How long a lost notice, a suspension or a changed password can go unnoticed.
RECHECK_SECONDS = 10


class SessionConsumer(AsyncJsonWebsocketConsumer):  # type: ignore[misc]
    sequence = 0
    timer: asyncio.Task[None] | None = None

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        self.session_id = scope["url_route"]["kwargs"]["session_id"]
        self.stream = live.stream("session", self.session_id)
        self.is_refused = False
        try:
            await super().__call__(scope, receive, send)
        finally:
            if self.timer:
                self.timer.cancel()
            await live.unsubscribe(self.stream, self.channel_name)

    async def connect(self) -> None:
        # Accepted first, because a browser shows its page no reason for a refused handshake.
        await self.accept()
        # Subscribed before the first read, so that no change falls between the two.
        await live.subscribe(self.stream, self.channel_name)
        await self.live_changed(live.NOTICE)
        if not self.is_refused:
            self.timer = asyncio.create_task(self._keep_checking())

    async def receive(self, text_data: Any = None, bytes_data: Any = None) -> None:
        """A client has nothing to say, but some send keep-alives."""

    async def live_changed(self, notice: dict[str, str]) -> None:
        if self.is_refused:
            return
        # OSError is how the server says that the client has just left.
        with suppress(OSError):
            try:
                updates = await database_sync_to_async(self._read, thread_sensitive=False)()
            except Refused as refusal:
                self.is_refused = True
                await self.close(refusal.code.value, refusal.reason)
                return
            for update in updates:
                await self.send_json(update)
                self.sequence = update["sequence"]

    def _read(self) -> list[dict[str, Any]]:
        return updates_after(session_for(self.scope["token"], self.session_id), self.sequence)

    async def _keep_checking(self) -> None:
        expiry = expiry_of(self.scope["token"])
        while True:
            await asyncio.sleep(min(RECHECK_SECONDS, max(expiry - time.time(), 0.1)))
            # Through the consumer's own queue, so that two reads never overlap.
            with suppress(ChannelFull):
                await self.channel_layer.send(self.channel_name, live.NOTICE)


class UnknownPathConsumer(AsyncJsonWebsocketConsumer):  # type: ignore[misc]
    async def connect(self) -> None:
        await self.accept()
        await self.close(CloseCode.NOT_FOUND.value, NOT_FOUND)

    async def receive(self, text_data: Any = None, bytes_data: Any = None) -> None:
        """Ignores whatever was sent before the client saw the close."""
