"""Decisions that people make, and the holds that keep two of them off one session."""

from datetime import timedelta
from uuid import UUID

from django.utils import timezone
from rest_framework.exceptions import ValidationError

from accounts.actors import name_of
from accounts.models import ApiKey, User
from accounts.rights import Right
from accounts.standing import still_may
from core.audit.services import audit
from core.errors import Conflict
from sessions_app.models import Event, Session
from sessions_app.review.models import Hold, Source
from sessions_app.review.services.history import add_decision, version_of
from sessions_app.services.announcements import announce_decision
from sessions_app.services.lifecycle import locked, record

HOLD_LIFETIME = timedelta(minutes=2)

Caller = User | ApiKey


def decide(
    session_id: UUID, caller: Caller, *, decision: str, version: int, reason: str = ""
) -> Session:
    """`version` is the one that the caller saw. A redacted session keeps no reason."""
    with locked(session_id) as session:
        if not (reason or session.redacted_at):
            raise ValidationError({"reason": "Say why. A decision needs a reason."})
        _require_verdict(session)
        if version != (current := version_of(session)):
            raise Conflict(
                "The decision has changed since you read it. "
                f"It is now {session.decision or 'empty'}, at version {current}."
            )
        _require_free(session, caller)
        if decision == session.decision:
            raise Conflict(f"The decision is already {decision}.")
        entry = add_decision(
            session,
            decision,
            Source.USER if isinstance(caller, User) else Source.API_KEY,
            source_id=caller.pk,
            source_name=name_of(caller),
            user=caller if isinstance(caller, User) else None,
            reason="" if session.redacted_at else reason,
        )
        record(session, Event.DECIDED)
        Hold.objects.filter(session=session).delete()
        previous = entry.previous_decision or None
        audit(session.tenant_id, "session.decided", session.pk, decision=decision, was=previous)
        announce_decision(session, previous, entry.version)
    return session


def hold(session_id: UUID, caller: Caller) -> Hold:
    """Takes the hold, or renews the caller's own."""
    with locked(session_id) as session:
        _require_verdict(session)
        _require_free(session, caller)
        holder = {"holder_id": caller.pk, "holder_name": name_of(caller)}
        return Hold.objects.update_or_create(
            session=session, defaults={**holder, "expires_at": timezone.now() + HOLD_LIFETIME}
        )[0]


def release(session_id: UUID, caller: Caller) -> None:
    with locked(session_id) as session:
        Hold.objects.filter(session=session, holder_id=caller.pk).delete()


def hold_on(session: Session) -> Hold | None:
    found: Hold | None = getattr(session, "hold", None)
    is_held = found and found.if_live and still_may(found.holder_id, Right.DECIDE)
    return found if is_held else None


def _require_verdict(session: Session) -> None:
    if not session.verdict:
        raise Conflict("This session has no verdict, so there is nothing to decide.")


def _require_free(session: Session, caller: Caller) -> None:
    if (held := hold_on(session)) and held.holder_id != caller.pk:
        raise Conflict(f"{held.holder_name} has this session open.")
