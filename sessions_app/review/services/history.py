"""A session's decisions. Each change expects a session from `locked`."""

from typing import Any

from django.utils import timezone
from django_scopes import scope

from sessions_app.models import Session
from sessions_app.review.conditions import Facts, Kind
from sessions_app.review.models import DecisionRecord, Source
from sessions_app.review.services.rules import policy_of


def version_of(session: Session) -> int:
    return session.decisions.count()


def add_decision(session: Session, decision: str, source: Source, **why: Any) -> DecisionRecord:
    """Sets the session's decision, which the caller saves."""
    record = session.decisions.create(
        version=version_of(session) + 1,
        decision=decision,
        previous_decision=session.decision,
        source=source,
        decided_at=timezone.now(),
        **why,
    )
    session.decision, session.decided_at = record.decision, record.decided_at
    return record


def decide_by_policy(session: Session) -> None:
    """The first decision on a session that is ending. Without a verdict there is none."""
    if not session.verdict:
        return
    ruling = policy_of(session.tenant).ruling_on(Facts(session))
    why: dict[str, Any] = {"reason": ruling.reason}
    if rule := ruling.rule:
        why |= {"source_id": rule.pk, "source_name": rule.name, "condition": rule.condition}
    add_decision(session, ruling.decision, ruling.source, **why)


def forget_reasons(session: Session) -> None:
    """Blanks what may name the customer. Who decided what, and when, stays."""
    with scope(tenant=session.tenant):
        session.decisions.filter(source__in=[Source.USER, Source.API_KEY]).update(reason="")
        # A keyword rule is often named after its keyword.
        session.decisions.filter(condition__type=Kind.KEYWORD.value).update(
            reason="", source_name="", condition={"type": Kind.KEYWORD.value}
        )
