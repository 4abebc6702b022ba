"""Where sessions are lost, and why. Each report adds the untallied sessions to the tallies."""

from collections import Counter
from itertools import compress
from typing import Any

from django.db.models import Case, Count, Exists, OuterRef, Q, QuerySet, When
from django.db.models.fields.json import KT
from django.utils import timezone
from django_scopes import scopes_disabled

from sessions_app.analytics import figures
from sessions_app.models import Attempt, Outcome, Session, Status, Topic
from sessions_app.rollups.selection import Counts, Selection, one_snapshot

SCORE_EDGES = range(0, 101, 10)
# Checks are read by position, which every database can do. A report holds fewer than this.
MOST_CHECKS = 24
STEPS = ("created", "started", "recorded", "uploaded", "decided", "passed")
TOPICS = (Topic.SCORE, Topic.STEPS, Topic.CHECK, Topic.CAUSE, Topic.PLATFORM)


@one_snapshot()
def score_spread(selection: Selection) -> list[int]:
    """Sessions between each two of `SCORE_EDGES`. The last bin also holds 100."""
    bins = SCORE_EDGES[:-1]
    counts = _tallied(selection, Topic.SCORE)
    scored = selection.untallied.filter(final_trust_score__lte=SCORE_EDGES[-1])
    for score, count in scored.values_list("final_trust_score").annotate(Count("pk")):
        counts[str(max(low for low in bins if low <= score))] += count
    return [counts[str(low)] for low in bins]


@one_snapshot()
def funnel(selection: Selection) -> dict[str, int]:
    """How many reached each step in any attempt. An open session has not dropped out yet."""
    return drop_outs(selection)[0]


@one_snapshot()
def drop_outs(selection: Selection) -> tuple[dict[str, int], dict[str, list[tuple[str, int]]]]:
    """The funnel, and for each step the problem screens of those who got no further, most first."""
    untallied = _steps_reached(selection.untallied) if _has_untallied_end(selection) else []
    counts: Counter[str] = Counter()
    stuck: dict[str, Counter[str]] = {name: Counter() for name in STEPS}
    for steps, screen, count in (*selection.tallied(Topic.STEPS), *untallied):
        counts.update(dict.fromkeys(steps.split(), count))
        if screen:
            stuck[steps.split()[-1]][screen] += count
    return (
        {name: counts[name] for name in STEPS},
        {name: _most_first(screens) for name, screens in stuck.items()},
    )


@one_snapshot()
def failed_checks(selection: Selection) -> list[tuple[str, int]]:
    """Attempts by the checks that they failed, most first. One attempt can fail several."""
    counts = _tallied(selection, Topic.CHECK)
    failed = _attempts().filter(session__in=selection.untallied, outcome=Outcome.FAIL)
    # The query takes long to build, and a failed attempt ends its session, which is then tallied.
    if failed.exists():
        places = map(_name_if_failed, range(MOST_CHECKS))
        for *names, attempts in failed.values_list(*places).annotate(attempts=Count("pk")):
            counts.update(dict.fromkeys(filter(None, names), attempts))
    return _most_first(counts)


@one_snapshot()
def unsettled_causes(selection: Selection) -> list[tuple[str, int]]:
    """Attempts that neither passed nor failed, by the code of their hint, most first."""
    unsettled = _attempts().filter(
        session__in=selection.untallied, outcome__in=[Outcome.INCONCLUSIVE, Outcome.ABANDONED]
    )
    counts = _tallied(selection, Topic.CAUSE)
    counts.update(dict(unsettled.values_list("cause").annotate(attempts=Count("pk"))))
    return _most_first(counts)


@one_snapshot()
def by_platform(selection: Selection) -> dict[str, dict[str, Any]]:
    """Ended sessions and those that passed, by the platform of their last attempt."""
    untallied = _last_attempts(selection.untallied) if _has_untallied_end(selection) else []
    ended: Counter[str] = Counter()
    passed: Counter[str] = Counter()
    for platform, outcome, count in (*selection.tallied(Topic.PLATFORM), *untallied):
        ended[platform] += count
        passed[platform] += count if outcome == Outcome.PASS else 0
    return {
        name: {"ended": of, "passed": passed[name], "rate": figures.percentage(passed[name], of)}
        for name, of in ended.items()
    }


def _has_untallied_end(selection: Selection) -> bool:
    """With tallies, only for the moment between a deadline and its recording."""
    has_ended = ~Q(status=Status.PENDING) | Q(lapses_at__lte=timezone.now())
    return selection.untallied.filter(has_ended).exists()


def _steps_reached(sessions: QuerySet[Session]) -> Counts:
    """In the shape of the tallies: the steps as words, the screen, the count."""
    own = _attempts().filter(session=OuterRef("pk"))
    rows = _ended(sessions).values_list(
        "stuck_on",
        Exists(own),
        Exists(own.exclude(sealed_at=None)),
        Exists(own.exclude(uploaded_at=None)),
        Exists(own.filter(outcome__in=[Outcome.PASS, Outcome.FAIL])),
        Case(When(status=Status.SUCCESS, then=True), default=False),
    )
    return [
        (" ".join(compress(STEPS, [True, *reached])), screen, count)
        for screen, *reached, count in rows.annotate(Count("pk"))
    ]


def _last_attempts(sessions: QuerySet[Session]) -> list[tuple[str, str, int]]:
    later = _attempts().filter(session=OuterRef("session"), number__gt=OuterRef("number"))
    last = _attempts().filter(~Exists(later), session__in=_ended(sessions))
    return list(last.values_list("platform", "outcome").annotate(Count("pk")))


def _name_if_failed(index: int) -> Case:
    check = f"report__checks__{index}"
    return Case(When(Q((f"{check}__outcome", Outcome.FAIL.value)), then=KT(f"{check}__name")))


def _tallied(selection: Selection, topic: Topic) -> Counter[str]:
    return Counter({name: count for name, _, count in selection.tallied(topic)})


def _most_first(counts: Counter[str]) -> list[tuple[str, int]]:
    return sorted(counts.items(), key=lambda item: (-item[1], item[0]))


def _ended(sessions: QuerySet[Session]) -> QuerySet[Session]:
    return figures.with_current_status(sessions).exclude(Q(current_status=Status.PENDING))


def _attempts() -> QuerySet[Attempt]:
    """Every caller narrows these to sessions that are already one tenant's."""
    with scopes_disabled():
        return Attempt.objects.order_by()
