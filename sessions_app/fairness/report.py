"""Compares each group's pass rate with the highest."""

from datetime import date
from enum import StrEnum
from fractions import Fraction
from typing import Any

from accounts.models import Tenant
from sessions_app.analytics.figures import percentage, sessions_of
from sessions_app.fairness.groups import MOST_GROUPS, Group, Kind, grouped
from sessions_app.fairness.statistics import gap_interval, wilson
from sessions_app.models import Status, Topic
from sessions_app.rollups.selection import Selection, one_snapshot

FLAGGED_ABOVE_POINTS = 10
# Below this, the interval of a 90% pass rate is over 20 points wide.
SMALLEST_GROUP = 30


class Finding(StrEnum):
    GAP = "gap"
    NO_GAP = "no_gap"
    TOO_FEW = "too_few"


@one_snapshot()
def parity(
    tenant: Tenant,
    environment: str,
    metadata_key: str | None = None,
    date_from: date | None = None,
    date_to: date | None = None,
) -> dict[str, Any]:
    sessions = sessions_of(tenant, environment).between(date_from, date_to)
    groups, value_count = grouped(sessions, metadata_key)
    gaps = _gaps([each for each in groups if each.kind == Kind.VALUE and not _is_small(each)])
    widest = gaps[min(gaps, key=lambda each: each.share.exact)] if gaps else None
    finding = Finding.GAP if widest and widest["is_flagged"] else Finding.NO_GAP
    return {
        "environment": environment,
        "metadata_key": metadata_key,
        "date_from": date_from,
        "date_to": date_to,
        "session_count": sum(group.share.whole for group in groups),
        "no_verdict_count": _without_verdict(sessions),
        "value_count": value_count,
        "is_capped": value_count > MOST_GROUPS,
        "finding": finding if widest else Finding.TOO_FEW,
        "widest_gap": widest,
        "groups": [_figures(group, gaps.get(group)) for group in groups],
    }


def _without_verdict(selection: Selection) -> int:
    tallied = sum(count for verdict, _, count in selection.tallied(Topic.VERDICT) if not verdict)
    return tallied + selection.untallied.filter(verdict="").exclude(status=Status.PENDING).count()


def _is_small(group: Group) -> bool:
    return group.share.whole < SMALLEST_GROUP


def _gaps(compared: list[Group]) -> dict[Group, dict[str, Any]]:
    best = max(compared, key=lambda group: group.share.exact, default=None)
    return {each: _gap(best, each, len(compared)) for each in compared if best and each is not best}


def _gap(higher: Group, lower: Group, groups: int) -> dict[str, Any]:
    gap = higher.share.exact - lower.share.exact
    low, high = gap_interval(higher.share, lower.share, groups)
    return {
        "higher": higher.label,
        "lower": lower.label,
        "points": _points(gap),
        "interval": {"low": _points(low), "high": _points(high)},
        "is_flagged": 100 * gap > FLAGGED_ABOVE_POINTS,
        "is_beyond_chance": low > 0,
    }


def _figures(group: Group, gap: dict[str, Any] | None) -> dict[str, Any]:
    size, (low, high) = group.share.whole, wilson(group.share)
    return {
        "kind": group.kind,
        "value": group.value,
        "label": group.label,
        "session_count": size,
        "pass_count": group.passed,
        "inconclusive_count": group.inconclusive,
        "fail_count": group.failed,
        "pass_rate": percentage(group.passed, size),
        "inconclusive_rate": percentage(group.inconclusive, size),
        "fail_rate": percentage(group.failed, size),
        "interval": {"low": _points(low), "high": _points(high)},
        "is_too_small": _is_small(group),
        "gap": gap,
    }


def _points(share: float | Fraction) -> float:
    return round(100 * float(share), 2)
