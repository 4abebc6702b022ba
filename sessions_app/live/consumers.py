import re
from typing import Any

from channels.generic.websocket import AsyncJsonWebsocketConsumer

from accounts.models import ApiKey, User
from core import feeds, live
from core.errors import NOT_FOUND
from sessions_app.live.access import is_sandbox_key, session_for
from sessions_app.live.feed import feed_of
from sessions_app.live.listener import Listener
from sessions_app.live.refusals import CloseCode, Refused
from sessions_app.live.updates import tenant_updates, updates_after


class SessionConsumer(Listener):
    def stream_for(self, caller: User | ApiKey) -> str:
        return live.stream("session", self.scope["url_route"]["kwargs"]["session_id"])

    def read(self, caller: User | ApiKey) -> list[dict[str, Any]]:
        session = session_for(caller, self.scope["url_route"]["kwargs"]["session_id"])
        return updates_after(session, self.sequence or 0)


class DashboardConsumer(Listener):
    def stream_for(self, caller: User | ApiKey) -> str:
        return feed_of(caller.tenant_id, sandbox_only=is_sandbox_key(caller))

    def read(self, caller: User | ApiKey) -> list[dict[str, Any]]:
        feed = self.stream_for(caller)
        position = self._start(feed) if self.sequence is None else self.sequence
        try:
            entries = feeds.after(feed, position)
        except feeds.CannotResume:
            reason = "The events after that sequence are not kept. Connect without `after`."
            raise Refused(CloseCode.GONE, reason) from None
        self.has_more = len(entries) == feeds.BATCH
        # It gives a client something to resume from before any event has happened.
        greeting = [{"type": "stream.ready", "sequence": position}] if self.sequence is None else []
        return [*greeting, *tenant_updates(caller.tenant, entries)]

    def _start(self, feed: str) -> int:
        after = self.scope["query"].get("after")
        if not after:
            return feeds.latest(feed)
        if not re.fullmatch(r"[0-9]{1,18}", after):
            raise Refused(CloseCode.BAD_REQUEST, "`after` must be the sequence of a message.")
        return int(after)


class UnknownPathConsumer(AsyncJsonWebsocketConsumer):  # type: ignore[misc]
    async def connect(self) -> None:
        await self.accept()
        await self.close(CloseCode.NOT_FOUND.value, NOT_FOUND)

    async def receive(self, text_data: Any = None, bytes_data: Any = None) -> None:
        """Ignores whatever was sent before the client saw the close."""
