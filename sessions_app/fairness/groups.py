"""Counts verdicts by group, in SQL. Only the largest groups leave the database."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from django.db.models import Case, Count, Min, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce, Trim
from django_scopes import scopes_disabled

from scoring.report import Verdict
from sessions_app.fairness.expressions import Folded, MetadataText
from sessions_app.fairness.statistics import Share
from sessions_app.models import Attempt, Platform, Session

MOST_GROUPS = 20
_COUNTS = {
    "passed": Count("pk", filter=Q(verdict=Verdict.PASS.value)),
    "inconclusive": Count("pk", filter=Q(verdict=Verdict.INCONCLUSIVE.value)),
    "failed": Count("pk", filter=Q(verdict=Verdict.FAIL.value)),
}


class Kind(StrEnum):
    VALUE = "value"
    OTHERS = "others"
    MISSING = "missing"


@dataclass(frozen=True)
class Group:
    kind: Kind
    value: str | None
    label: str
    passed: int
    inconclusive: int
    failed: int

    @property
    def share(self) -> Share:
        return Share(self.passed, self.passed + self.inconclusive + self.failed)


def grouped(sessions: QuerySet[Session], key: str | None) -> tuple[list[Group], int]:
    """By a metadata key or else by platform, largest first, and how many values there are."""
    judged = _with_group(sessions.filter(verdict__in=[each.value for each in Verdict]), key)
    counted = judged.values("group").annotate(name=Min("spelling"), size=Count("pk"), **_COUNTS)
    blank_first = Case(When(group="", then=0), default=1)
    rows = list(counted.order_by(blank_first, "-size", "group")[: MOST_GROUPS + 2])
    named = [row for row in rows if row["group"]]
    shown = named[:MOST_GROUPS]

    groups = [_named(row, key) for row in shown]
    values = len(shown)
    if len(named) > MOST_GROUPS:
        others = judged.exclude(group__in=["", *(row["group"] for row in shown)])
        rest = others.aggregate(values=Count("group", distinct=True), **_COUNTS)
        values += rest["values"]
        label = f"{rest['values']:,} other value{'' if rest['values'] == 1 else 's'}"
        groups.append(_group(Kind.OTHERS, None, label, rest))
    without = f"Sessions without {key}" if key else "Unknown platform"
    groups += [_group(Kind.MISSING, None, without, row) for row in rows if not row["group"]]
    return [group for group in groups if group.share.whole], values


def _with_group(sessions: QuerySet[Session], key: str | None) -> QuerySet[Any]:
    if key:
        return sessions.annotate(group=Folded(MetadataText(key))).alias(
            spelling=Trim(MetadataText(key))
        )
    with scopes_disabled():  # The sessions are already one tenant's.
        attempts = Attempt.objects.filter(session=OuterRef("pk")).order_by("-number")
    platform = Coalesce(Subquery(attempts.values("platform")[:1]), Value(""))
    return sessions.annotate(group=platform).alias(spelling=Value(""))


def _named(row: dict[str, Any], key: str | None) -> Group:
    if key:
        value = " ".join(row["name"].split())
        return _group(Kind.VALUE, value, value, row)
    return _group(Kind.VALUE, row["group"], Platform(row["group"]).label, row)


def _group(kind: Kind, value: str | None, label: str, row: dict[str, Any]) -> Group:
    return Group(kind, value, label, row["passed"], row["inconclusive"], row["failed"])
