"""What a change to a session leaves for the WebSockets."""

from uuid import UUID

from core import feeds, live
from sessions_app.models import Session


def feed_of(tenant_id: UUID, *, sandbox_only: bool) -> str:
    """Sandbox keys have their own, since gaps in a shared one would show production's volume."""
    return live.stream("sandbox" if sandbox_only else "tenant", tenant_id)


def broadcast(session: Session, event: str) -> None:
    """Part of the transaction that makes the change."""
    body = {
        "session_id": str(session.pk),
        "environment": session.environment,
        "event": event,
        "state": session.state,
        "decision": session.decision,
    }
    feeds.append(feed_of(session.tenant_id, sandbox_only=False), body)
    if session.is_sandbox:
        feeds.append(feed_of(session.tenant_id, sandbox_only=True), body)
    live.publish(live.stream("session", session.pk))
