"""Percentages with their uncertainty. The chart is a table, so its numbers are text."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.charts.rendering import Chart, Tone, percent, written


@dataclass(frozen=True)
class Estimate:
    label: str
    value: float
    low: float
    high: float
    note: str = ""
    tone: Tone = "accent"


def intervals(title: str, rows: Sequence[Estimate], *, headings: tuple[str, str]) -> Chart:
    """Each row is a dot on its interval, on a scale from 0 to 100%."""
    drawn = [
        {
            "estimate": row,
            "at": percent(row.value / 100),
            "start": percent(row.low / 100),
            "width": percent((row.high - row.low) / 100),
            "value": written(row.value, "%"),
            "range": f"{written(row.low)} to {written(row.high, '%')}",
        }
        for row in rows
    ]
    ticks = [percent(quarter / 4) for quarter in range(5)]
    return Chart("intervals", {"title": title, "headings": headings, "rows": drawn, "ticks": ticks})
