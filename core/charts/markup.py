"""The parts of a plot that repeat for each value. In a template they took half of a page's time."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from django.utils.safestring import SafeString

from core.charts.rendering import Tone, percent


class Column(NamedTuple):
    """In shares of the plot, from its top left corner."""

    x: float
    y: float
    width: float
    height: float
    tone: Tone


class Slot(NamedTuple):
    label: str
    values: Sequence[str]
    """One for each series."""


def columns(chart_id: str, drawn: Iterable[Column]) -> SafeString:
    return _joined(
        f'<rect x="{percent(x)}" y="{percent(y)}" width="{percent(width)}"'
        f' height="{percent(height)}" fill="url(#{escape(chart_id)}-{tone})"/>'
        for x, y, width, height, tone in drawn
    )


def dots(places: Iterable[tuple[float, float]]) -> SafeString:
    return _joined(
        f'<circle class="chart-fill" cx="{percent(x)}" cy="{percent(y)}" r="2.5"/>'
        for x, y in places
    )


def tips(names: Sequence[str], slots: Sequence[Slot]) -> SafeString:
    def tip(index: int, slot: Slot) -> str:
        side = " chart-tip-before" if index >= len(slots) / 2 else ""
        lines = "".join(
            f"<span>{escape(name)}</span><span>{escape(value)}</span>"
            for name, value in zip(names, slot.values, strict=True)
        )
        words = f"<b>{escape(slot.label)}</b>{lines}"
        return f'<div class="chart-slot"><div class="chart-tip{side}">{words}</div></div>'

    return _joined(tip(index, slot) for index, slot in enumerate(slots))


def table_rows(slots: Iterable[Slot]) -> SafeString:
    def row(slot: Slot) -> str:
        cells = "".join(f"<td>{escape(value)}</td>" for value in slot.values)
        return f'<tr><th scope="row">{escape(slot.label)}</th>{cells}</tr>'

    return _joined(map(row, slots))


def _joined(pieces: Iterable[str]) -> SafeString:
    return SafeString("".join(pieces))
