"""The promises. Each yields what breaks it."""

from collections import Counter
from collections.abc import Callable, Iterator

from benchmarks.faults.evidence import Evidence

KILLS_BEFORE_SET_ASIDE = 3
TRIES_PER_DELIVERY = 4
# The capture page gives a request up after this long.
SLOWEST_REFUSAL_SECONDS = 10
VERDICTS = ("pass", "fail", "inconclusive")


def finished(run: Evidence) -> Iterator[str]:
    yield from run.mishaps
    if (honest := len(run.accepted - {run.poison})) < run.wanted:
        yield f"Only {honest} of {run.wanted} captures were accepted."
    if run.jobs_left:
        yield f"{run.jobs_left} jobs were never finished."


def one_verdict(run: Evidence) -> Iterator[str]:
    for attempt in sorted(run.accepted):
        capture = run.captures.get(attempt)
        if capture is None:
            yield f"Attempt {attempt} got its 202 and is lost."
        elif capture.verdicts != 1 or capture.outcome not in VERDICTS:
            yield f"Attempt {attempt} has {capture.verdicts} verdicts and is {capture.outcome}."
        elif not capture.is_stored:
            yield f"The files of attempt {attempt} are missing or differ from its seal."
        elif attempt != run.poison and not capture.checks:
            yield f"Attempt {attempt} ended unscored: {capture.cause}."


def one_charge(run: Evidence) -> Iterator[str]:
    owed = {capture.session_id for capture in run.captures.values()}
    for session in sorted(owed ^ run.charged):
        yield f"Session {session} is {'not charged' if session in owed else 'charged for nothing'}."
    if run.units_used != len(owed):
        yield f"{run.units_used} units were used for {len(owed)} sessions with a capture."
    for session in sorted(run.sessions ^ run.created):
        yield f"Session {session} is known to only one of the server and the partner."


def events_accounted_for(run: Evidence) -> Iterator[str]:
    counts = Counter(event.session_id for event in run.events.values())
    for session in sorted(run.sessions):
        if counts[session] != 1:
            yield f"Session {session} has {counts[session]} events for its end."
    for name, event in run.events.items():
        arrived = event.statuses == ("delivered",) and name in run.received
        ran_out = event.statuses == ("failed",) and event.failures_logged >= TRIES_PER_DELIVERY
        if not (arrived or ran_out):
            yield f"Event {name} neither arrived nor ran out of retries: {event}."
    for name in sorted(set(run.received) - run.events.keys()):
        yield f"Event {name} arrived and is not in the database."


def refused_properly(run: Evidence) -> Iterator[str]:
    for refusal in run.refusals:
        is_proper = refusal.status == 503 and refusal.retry_after.isdigit() and refusal.has_detail
        if not is_proper or refusal.seconds > SLOWEST_REFUSAL_SECONDS:
            yield f"A caller got {refusal}."
    for outage, answer in run.probes:
        if answer is None:
            yield f"A request was not refused during this: {outage}."


def poison_set_aside(run: Evidence) -> Iterator[str]:
    if run.poison_kills != KILLS_BEFORE_SET_ASIDE:
        yield f"The poison capture killed {run.poison_kills} workers."
    capture = run.captures.get(run.poison)
    if run.poison not in run.set_aside or not capture or capture.cause != "scoring_failed":
        yield "The poison capture was not set aside."
    for other in run.set_aside:
        if other != run.poison:
            yield f"{other} was set aside too."


CHECKS: dict[str, Callable[[Evidence], Iterator[str]]] = {
    "Every verification finished": finished,
    "One verdict for each 202, really scored": one_verdict,
    "One charge for each": one_charge,
    "Every event delivered or out of retries": events_accounted_for,
    "Every 5xx a prompt 503 with `Retry-After`": refused_properly,
    "The poison capture set aside, and no other": poison_set_aside,
}


def violations(run: Evidence) -> dict[str, list[str]]:
    return {promise: list(check(run)) for promise, check in CHECKS.items()}
