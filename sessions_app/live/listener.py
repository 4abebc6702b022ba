import asyncio
import time
from contextlib import suppress
from typing import Any

from channels.db import database_sync_to_async
from channels.exceptions import ChannelFull
from channels.generic.websocket import AsyncJsonWebsocketConsumer

from accounts.models import ApiKey, User
from core import live
from sessions_app.live.access import reader
from sessions_app.live.credentials import Credential
from sessions_app.live.refusals import Refused

# How long a lost notice, a suspension or a revoked credential can go unnoticed.
RECHECK_SECONDS = 10
LONGEST_REASON_BYTES = 123


class Listener(AsyncJsonWebsocketConsumer):  # type: ignore[misc]
    """Answers each notice by checking access and sending what the database has gained."""

    sequence: int | None = None
    """Of the last message that was sent."""
    has_more = False
    """Set by a `read` that stopped at its limit."""

    _stream = ""
    _is_refused = False
    _timer: asyncio.Task[None] | None = None

    def stream_for(self, caller: User | ApiKey) -> str:
        raise NotImplementedError

    def read(self, caller: User | ApiKey) -> list[dict[str, Any]]:
        raise NotImplementedError

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        self._credential = Credential(scope)
        try:
            await super().__call__(scope, receive, send)
        finally:
            if self._timer:
                self._timer.cancel()
            if self._stream:
                await live.unsubscribe(self._stream, self.channel_name)

    async def connect(self) -> None:
        # Accepted first, because a browser shows its page no reason for a refused handshake.
        await self.accept()
        await self.live_changed(live.NOTICE)
        if not self._is_refused:
            self._timer = asyncio.create_task(self._keep_checking())

    async def receive(self, text_data: Any = None, bytes_data: Any = None) -> None:
        """A client has nothing to say, but some send keep-alives."""

    async def live_changed(self, notice: dict[str, str]) -> None:
        if self._is_refused:
            return
        # OSError is how the server says that the client has just left.
        with suppress(OSError):
            try:
                await self._catch_up()
            except Refused as refusal:
                self._is_refused = True
                reason = refusal.reason.encode()[:LONGEST_REASON_BYTES].decode(errors="ignore")
                await self.close(refusal.code.value, reason)

    async def _catch_up(self) -> None:
        if not self._stream:
            self._stream = await self._as_reader(self.stream_for)
            # Subscribed before the first read, so that no change falls between the two.
            await live.subscribe(self._stream, self.channel_name)
        for message in await self._as_reader(self.read):
            await self.send_json(message)
            self.sequence = message["sequence"]
        if self.has_more:
            await self._read_again()

    async def _as_reader(self, step: Any) -> Any:
        return await database_sync_to_async(
            lambda: step(reader(self._credential)), thread_sensitive=False
        )()

    async def _read_again(self) -> None:
        # Through the consumer's own queue, so that two reads never overlap.
        with suppress(ChannelFull):
            await self.channel_layer.send(self.channel_name, live.NOTICE)

    async def _keep_checking(self) -> None:
        while not self._is_refused:
            left = self._credential.expiry - time.time()
            await asyncio.sleep(min(RECHECK_SECONDS, max(left, 0.1)))
            # A layer forgets a subscription after a day, and a key or a cookie lasts longer.
            await live.subscribe(self._stream, self.channel_name)
            await self._read_again()
