"""Counts verdicts by group, in SQL. Only the largest groups leave the database."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from django.db.models import Case, Count, Min, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce, Trim
from django_scopes import scopes_disabled

from scoring.report import Verdict
from sessions_app.fairness.expressions import Folded, MetadataText
from sessions_app.fairness.statistics import Share
from sessions_app.models import Attempt, Platform, Session, Topic
from sessions_app.rollups.selection import Selection

MOST_GROUPS = 20
_NAMES = {
    Verdict.PASS.value: "passed",
    Verdict.INCONCLUSIVE.value: "inconclusive",
    Verdict.FAIL.value: "failed",
}
_COUNTS = {name: Count("pk", filter=Q(verdict=verdict)) for verdict, name in _NAMES.items()}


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


def grouped(selection: Selection, key: str | None) -> tuple[list[Group], int]:
    """By a metadata key or else by platform, largest first, and how many values there are."""
    return _by_key(selection.sessions, key) if key else _by_platform(selection)


def _by_platform(selection: Selection) -> tuple[list[Group], int]:
    with scopes_disabled():  # The sessions are already one tenant's.
        attempts = Attempt.objects.filter(session=OuterRef("pk")).order_by("-number")
    last = Coalesce(Subquery(attempts.values("platform")[:1]), Value(""))
    judged = selection.untallied.filter(verdict__in=_NAMES)
    untallied = judged.values_list("verdict", last).annotate(Count("pk"))
    rows: dict[str, Counter[str]] = defaultdict(Counter)
    for verdict, platform, count in (*selection.tallied(Topic.VERDICT), *untallied):
        if verdict in _NAMES:
            rows[platform][_NAMES[verdict]] += count
    unknown = rows.pop("", None)
    known = sorted(rows, key=lambda name: (-rows[name].total(), name))
    groups = [_group(Kind.VALUE, name, Platform(name).label, rows[name]) for name in known]
    if unknown:
        groups.append(_group(Kind.MISSING, None, "Unknown platform", unknown))
    return groups, len(known)


def _by_key(sessions: QuerySet[Session], key: str) -> tuple[list[Group], int]:
    judged: QuerySet[Any] = sessions.filter(verdict__in=_NAMES)
    judged = judged.annotate(group=Folded(MetadataText(key)))
    judged = judged.alias(spelling=Trim(MetadataText(key)))
    counted = judged.values("group").annotate(name=Min("spelling"), size=Count("pk"), **_COUNTS)
    blank_first = Case(When(group="", then=0), default=1)
    rows = list(counted.order_by(blank_first, "-size", "group")[: MOST_GROUPS + 2])
    named = [row for row in rows if row["group"]]
    shown = named[:MOST_GROUPS]

    groups = [_named(row) for row in shown]
    values = len(shown)
    if len(named) > MOST_GROUPS:
        others = judged.exclude(group__in=["", *(row["group"] for row in shown)])
        rest = others.aggregate(values=Count("group", distinct=True), **_COUNTS)
        values += rest["values"]
        label = f"{rest['values']:,} other value{'' if rest['values'] == 1 else 's'}"
        groups.append(_group(Kind.OTHERS, None, label, rest))
    without = f"Sessions without {key}"
    groups += [_group(Kind.MISSING, None, without, row) for row in rows if not row["group"]]
    return [group for group in groups if group.share.whole], values


def _named(row: dict[str, Any]) -> Group:
    value = " ".join(row["name"].split())
    return _group(Kind.VALUE, value, value, row)


def _group(kind: Kind, value: str | None, label: str, row: dict[str, Any]) -> Group:
    return Group(kind, value, label, row["passed"], row["inconclusive"], row["failed"])
