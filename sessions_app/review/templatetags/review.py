from typing import Any

from django import template

from accounts.models import User
from sessions_app.models import Decision, Session
from sessions_app.review.conditions import describe
from sessions_app.review.models import DecisionRecord, Source
from sessions_app.review.pages.forms import VERBS, DecisionForm
from sessions_app.review.services.reviews import hold_on

register = template.Library()
register.filter("in_words", describe)

_KEYS = {Decision.APPROVED: "A", Decision.DECLINED: "D", Decision.REVIEW: "R"}


@register.simple_tag
def review_of(session: Session, user: User, form: DecisionForm | None) -> dict[str, Any]:
    history = list(session.decisions.reverse())
    hold = hold_on(session)
    return {
        "history": history,
        "version": len(history),
        "others_hold": hold if hold and hold.holder_id != user.pk else None,
        "form": form or DecisionForm(),
        "choices": [
            (decision.value, VERBS[decision], key)
            for decision, key in _KEYS.items()
            if decision != session.decision
        ],
    }


@register.filter
def follows_verdict(session: Session) -> bool:
    """Nobody has overruled the verdict or has to, so the evidence matters more than the form."""
    overruled = session.decisions.exclude(source=Source.VERDICT)
    return session.decision != Decision.REVIEW and not overruled.exists()


@register.filter
def decider(record: DecisionRecord) -> str:
    name = record.source_name
    sayings: dict[str, str] = {
        Source.VERDICT: "The verdict",
        Source.STRICT_MODE: "Strict mode",
        Source.RULE: f"The rule “{name}”" if name else "A rule",
        Source.API_KEY: f"The API key {name}",
    }
    return sayings.get(record.source, name)


@register.filter
def latest_decision(session: Session) -> DecisionRecord | None:
    """From the prefetched rows, which `last()` would ask for again."""
    return max(session.decisions.all(), key=lambda record: record.version, default=None)
