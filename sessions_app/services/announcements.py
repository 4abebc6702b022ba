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
