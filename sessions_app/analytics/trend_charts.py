"""The points of `queries.trend`, drawn."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import Any

from django.utils.dateformat import format as format_date
from django.utils.translation import get_language

from core import charts
from sessions_app.analytics.figures import ended_count
from sessions_app.analytics.periods import DAILY, Period
from sessions_app.models import Status
from sessions_app.pages.wording import STATUSES

Points = Sequence[dict[str, Any]]

OUTCOME_LOOKS: dict[Status, tuple[str, charts.Tone]] = {
    Status.SUCCESS: (STATUSES[Status.SUCCESS], "success"),
    Status.FAILED: (STATUSES[Status.FAILED], "danger"),
    Status.TIMEOUT: (STATUSES[Status.TIMEOUT], "warning"),
    Status.CANCELLED: (STATUSES[Status.CANCELLED], "neutral"),
}
_DATE_FORMATS = {
    "day": ("Day", "D, M j, Y", "M j"),
    "week": ("Week of", "M j, Y", "M j"),
    "month": ("Month", "F Y", "M Y"),
}


def volume(points: Points, period: Period = DAILY) -> charts.Chart:
    series = [
        charts.Series(name, [point[f"{outcome}_count"] for point in points], tone)
        for outcome, (name, tone) in OUTCOME_LOOKS.items()
    ]
    still_open = [point["session_count"] - ended_count(point) for point in points]
    if any(still_open):
        series.append(charts.Series(STATUSES[Status.PENDING], still_open))
    return charts.stacked_columns("Sessions by status", series=series, **dated(points, period))


def success_rate(points: Points, period: Period = DAILY) -> charts.Chart:
    rates = [point["success_rate"] if ended_count(point) else None for point in points]
    series = charts.Series("Success rate", rates)
    return charts.line(series.name, series=series, unit="%", top=100, **dated(points, period))


def trust_score(points: Points, period: Period = DAILY) -> charts.Chart:
    scores = [point["average_trust_score"] if point["scored_count"] else None for point in points]
    series = charts.Series("Average trust score", scores)
    return charts.line(series.name, series=series, top=100, **dated(points, period))


def dated(points: Points, period: Period) -> dict[str, Any]:
    """The labels of a chart whose points each have a `date`."""
    heading, full, short = _DATE_FORMATS[period.unit]
    language = get_language()
    return {
        "heading": heading,
        "labels": [_spelled(point["date"], full, language) for point in points],
        "axis_labels": [_spelled(point["date"], short, language) for point in points],
    }


@lru_cache(maxsize=4096)
def _spelled(day: date, pattern: str, language: str) -> str:
    """Every chart spells out the same few dates. `language`, the active one, is only a key."""
    return format_date(day, pattern)
