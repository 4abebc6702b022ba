"""The messages of a session's WebSocket, made from its timeline."""

from typing import Any

from django_scopes import scope

from core.renderers import format_datetime
from sessions_app.models import Event, Session, Status, TimelineEntry
from sessions_app.services.lifecycle import SCORES
from sessions_app.services.sessions import up_to_date


def updates_after(session: Session, sequence: int) -> list[dict[str, Any]]:
    """One message for each later change. A new listener, at 0, gets the latest alone."""
    session = up_to_date(session)
    with scope(tenant=session.tenant):
        # Joined in one query, so that an ending is never read without its scores.
        entries = list(TimelineEntry.objects.filter(session=session).select_related("session"))
    messages = [_message(entry, number) for number, entry in enumerate(entries, start=1)]
    return messages[sequence:] if sequence else messages[-1:]


def _message(entry: TimelineEntry, sequence: int) -> dict[str, Any]:
    session, is_ending = entry.session, entry.event == Event.ENDED
    return {
        "type": "session.update",
        "session_id": str(session.pk),
        "sequence": sequence,
        "event": entry.event,
        "state": entry.state,
        "status": session.status if is_ending else Status.PENDING,
        "verdict": session.verdict if is_ending and session.verdict else None,
        **{name: getattr(session, name) if is_ending else None for name in SCORES},
        "environment": session.environment,
        "timestamp": format_datetime(entry.at),
    }
