"""Where sessions are lost, and why. Each report is one query."""

from collections import Counter
from itertools import pairwise
from typing import Any

from django.db.models import Case, Count, Exists, OuterRef, Q, QuerySet, When
from django.db.models.fields.json import KT
from django_scopes import scopes_disabled

from sessions_app.analytics import figures
from sessions_app.models import Attempt, Outcome, Session, Status

SCORE_EDGES = range(0, 101, 10)
# Checks are read by position, which every database can do. A report holds fewer than this.
MOST_CHECKS = 24


def score_spread(sessions: QuerySet[Session]) -> list[int]:
    """Sessions between each two of `SCORE_EDGES`. The last bin also holds 100."""
    bins = {
        f"from_{low}": Count(
            "pk", filter=Q(final_trust_score__range=(low, high if high == 100 else high - 1))
        )
        for low, high in pairwise(SCORE_EDGES)
    }
    counts = sessions.aggregate(**bins)
    return [counts[name] for name in bins]


def funnel(sessions: QuerySet[Session]) -> dict[str, int]:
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
    counts = _ended(sessions).aggregate(**steps)
    return {name: counts[name] for name in steps}


def failed_checks(sessions: QuerySet[Session]) -> list[tuple[str, int]]:
    """Attempts by the checks that they failed, most first. One attempt can fail several."""
    places = [
        Case(
            When(
                Q((f"report__checks__{index}__outcome", Outcome.FAIL.value)),
                then=KT(f"report__checks__{index}__name"),
            )
        )
        for index in range(MOST_CHECKS)
    ]
    failed = _attempts().filter(session__in=sessions, outcome=Outcome.FAIL)
    counts: Counter[str] = Counter()
    for *names, attempts in failed.values_list(*places).annotate(attempts=Count("pk")):
        counts.update(dict.fromkeys(filter(None, names), attempts))
    return sorted(counts.items(), key=lambda item: (-item[1], item[0]))


def unsettled_causes(sessions: QuerySet[Session]) -> list[tuple[str, int]]:
    """Attempts that neither passed nor failed, by the code of their hint, most first."""
    unsettled = _attempts().filter(
        session__in=sessions, outcome__in=[Outcome.INCONCLUSIVE, Outcome.ABANDONED]
    )
    counted = unsettled.values_list("cause").annotate(attempts=Count("pk"))
    return list(counted.order_by("-attempts", "cause"))


def by_platform(sessions: QuerySet[Session]) -> dict[str, dict[str, Any]]:
    """Ended sessions and those that passed, by the platform of their last attempt."""
    later = _attempts().filter(session=OuterRef("session"), number__gt=OuterRef("number"))
    last_attempts = _attempts().filter(~Exists(later), session__in=_ended(sessions))
    rows = last_attempts.values_list("platform").annotate(
        ended=Count("pk"), passed=Count("pk", filter=Q(outcome=Outcome.PASS))
    )
    return {
        platform: {"ended": ended, "passed": passed, "rate": figures.percentage(passed, ended)}
        for platform, ended, passed in rows
    }


def _ended(sessions: QuerySet[Session]) -> QuerySet[Session]:
    return figures.with_current_status(sessions).exclude(Q(current_status=Status.PENDING))


def _attempts() -> QuerySet[Attempt]:
    """Every caller narrows these to sessions that are already one tenant's."""
    with scopes_disabled():
        return Attempt.objects.order_by()
