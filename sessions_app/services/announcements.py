"""What the partner's webhooks are told about a session."""

from sessions_app.models import Session, Status
from sessions_app.serializers import OutcomeSerializer
from webhooks.services import emit

EVENT_TYPES: dict[str, str] = {
    Status.SUCCESS: "session.completed",
    Status.FAILED: "session.failed",
    Status.TIMEOUT: "session.timeout",
    Status.CANCELLED: "session.cancelled",
}


def announce_ending(session: Session) -> None:
    data = dict(OutcomeSerializer(session).data)
    emit(session.tenant, EVENT_TYPES[session.status], session.pk, data)


def announce_decision(session: Session, previous: str | None, version: int) -> None:
    """Without the reason, which is free text that a redaction could not call back."""
    data = {**OutcomeSerializer(session).data, "previous_decision": previous, "version": version}
    emit(session.tenant, "session.decided", session.pk, data)
