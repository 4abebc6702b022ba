"""Horizontal bars. The chart is a table, so its labels wrap and its numbers are text."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.charts.rendering import Chart, Tone, percent, written


@dataclass(frozen=True)
class Bar:
    label: str
    value: float | None
    note: str = ""
    """Shown under the bar."""
    aside: str = ""
    """Shown under the value, such as its share."""
    tone: Tone = "accent"
    url: str = ""


def bars(
    title: str, rows: Sequence[Bar], *, headings: tuple[str, str], unit: str = "", top: float = 0
) -> Chart:
    """A full bar is `top`, or the largest value if that is more."""
    full = max([top, *(row.value or 0 for row in rows)]) or 1
    drawn = [(row, percent((row.value or 0) / full), written(row.value, unit)) for row in rows]
    return Chart("bars", {"title": title, "headings": headings, "rows": drawn})
