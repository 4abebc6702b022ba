"""Where sessions are lost, and why. Each report adds the untallied sessions to the tallies."""

from collections import Counter
from itertools import pairwise
from typing import Any

from django.db.models import Case, Count, Exists, OuterRef, Q, QuerySet, When
from django.db.models.fields.json import KT
from django_scopes import scopes_disabled

from sessions_app.analytics import figures
from sessions_app.models import Attempt, Outcome, Session, Status, Topic
from sessions_app.rollups.selection import Selection, one_snapshot

SCORE_EDGES = range(0, 101, 10)
# Checks are read by position, which every database can do. A report holds fewer than this.
MOST_CHECKS = 24


@one_snapshot()
def score_spread(selection: Selection) -> list[int]:
    """Sessions between each two of `SCORE_EDGES`. The last bin also holds 100."""
    bins = {
        str(low): Count(
            "pk", filter=Q(final_trust_score__range=(low, high if high == 100 else high - 1))
        )
        for low, high in pairwise(SCORE_EDGES)
    }
    counts = _tallied(selection, Topic.SCORE)
    counts.update(selection.untallied.aggregate(**bins))
    return [counts[name] for name in bins]


@one_snapshot()
def funnel(selection: Selection) -> dict[str, int]:
    """How many reached each step in any attempt. An open session has not dropped out yet."""
    own = _attempts().filter(session=OuterRef("pk"))
    steps = {
        "created": Count("pk"),
        "started": Count("pk", filter=Exists(own)),
        "recorded": Count("pk", filter=Exists(own.exclude(sealed_at=None))),
        "uploaded": Count("pk", filter=Exists(own.exclude(uploaded_at=None))),
        "decided": Count("pk", filter=Exists(own.filter(outcome__in=[Outcome.PASS, Outcome.FAIL]))),
        "passed": Count("pk", filter=Q(status=Status.SUCCESS)),
    }
    counts = Counter(_ended(selection.untallied).aggregate(**steps))
    for reached, count in _tallied(selection, Topic.STEPS).items():
        counts.update(dict.fromkeys(reached.split(), count))
    return {name: counts[name] for name in steps}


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
    later = _attempts().filter(session=OuterRef("session"), number__gt=OuterRef("number"))
    last_attempts = _attempts().filter(~Exists(later), session__in=_ended(selection.untallied))
    untallied = last_attempts.values_list("platform", "outcome").annotate(Count("pk"))
    ended: Counter[str] = Counter()
    passed: Counter[str] = Counter()
    for platform, outcome, count in (*selection.tallied(Topic.PLATFORM), *untallied):
        ended[platform] += count
        passed[platform] += count if outcome == Outcome.PASS else 0
    return {
        name: {"ended": of, "passed": passed[name], "rate": figures.percentage(passed[name], of)}
        for name, of in ended.items()
    }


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
