"""The messages of the WebSockets."""

from typing import Any
from uuid import UUID

from django_scopes import scope

from accounts.models import Tenant
from core.models import FeedEntry
from core.renderers import format_datetime
from sessions_app.models import Session, State, Status, TimelineEntry
from sessions_app.services.lifecycle import SCORES
from sessions_app.services.sessions import up_to_date


def updates_after(session: Session, sequence: int) -> list[dict[str, Any]]:
    """One message for each later change. A new listener, at 0, gets the latest alone."""
    session = up_to_date(session)
    with scope(tenant=session.tenant):
        # Joined in one query, so that an ending is never read without its scores.
        entries = list(TimelineEntry.objects.filter(session=session).select_related("session"))
    messages = [
        {
            "type": "session.update",
            "session_id": str(session.pk),
            "environment": session.environment,
            "sequence": number,
            "event": entry.event,
            "state": entry.state,
            **_result(entry.session, entry.state, entry.session.decision),
            "timestamp": format_datetime(entry.at),
        }
        for number, entry in enumerate(entries, start=1)
    ]
    return messages[sequence:] if sequence else messages[-1:]


def tenant_updates(tenant: Tenant, entries: list[FeedEntry]) -> list[dict[str, Any]]:
    """Results come from the session, so that a replay shows nothing that has been erased."""
    ended = [entry.body["session_id"] for entry in entries if entry.body["state"] == State.COMPLETE]
    with scope(tenant=tenant):
        sessions = Session.objects.only("status", "verdict", *SCORES).in_bulk(ended)
    return [
        {
            "type": "session.update",
            "sequence": entry.sequence,
            **entry.body,
            **_result(
                sessions.get(UUID(entry.body["session_id"])),
                entry.body["state"],
                entry.body["decision"],
            ),
            "timestamp": format_datetime(entry.at),
        }
        for entry in entries
    ]


def _result(session: Session | None, state: str, decision: str) -> dict[str, Any]:
    nothing = dict.fromkeys(("status", "verdict", "decision", *SCORES))
    if state != State.COMPLETE:
        return {**nothing, "status": Status.PENDING}
    if session is None:
        return nothing
    return {
        "status": session.status,
        "verdict": session.verdict or None,
        "decision": decision or None,
        **{name: getattr(session, name) for name in SCORES},
    }
