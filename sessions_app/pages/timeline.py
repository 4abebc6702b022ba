"""A session's timeline in sentences, with an attempt's many moves told as one."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from sessions_app.analytics.wording import problem_named
from sessions_app.models import Attempt, Event, Session
from sessions_app.pages.wording import OUTCOMES, STEPS, status_of

_TEXTS: dict[str, str] = {
    Event.CREATED: "Session created",
    Event.PROBLEM_SHOWN: "The customer saw a problem: {problem}",
    Event.ATTEMPT_STARTED: "Attempt {number} began, with consent",
    Event.PHASE_CHANGED: "Challenge under way",
    Event.SEALED: "Capture sealed",
    Event.CAPTURE_ACCEPTED: "Capture received",
    Event.ATTEMPT_ENDED: "Attempt {number} ended: {outcome}",
    Event.ENDED: "Session ended: {status}",
    Event.DECIDED: "Decision changed",
    Event.REDACTED: "Session redacted",
}


@dataclass(frozen=True)
class Moment:
    at: datetime
    text: str
    detail: str


def moments_of(session: Session, attempts: Iterable[Attempt]) -> list[Moment]:
    facts = {
        each.pk: {"number": each.number, "outcome": OUTCOMES[each.outcome].lower()}
        for each in attempts
    }
    moments = []
    runs = groupby(session.timeline.all(), lambda entry: (entry.event, entry.screen))
    for (event, screen), run in runs:
        entries = list(run)
        first = entries[0]
        about_attempt = facts.get(first.attempt_id) if first.attempt_id else None
        text = _TEXTS[event].format(
            **about_attempt or {"number": "", "outcome": ""},
            status=status_of(session).lower().replace(":", ","),
            problem=problem_named(screen),
        )
        moves = [STEPS[entry.state] for entry in entries if event == Event.PHASE_CHANGED]
        detail = ", ".join(moves).capitalize()
        if screen:
            detail = f"The {screen} screen" + (f", {len(entries)} times" if entries[1:] else "")
        number = about_attempt and about_attempt["number"]
        if event == Event.ATTEMPT_ENDED and number == session.attempt_given_back:
            detail = "Not sealed in time, and given back"
        moments.append(Moment(first.at, text, detail))
    return moments
