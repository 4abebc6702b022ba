"""Where the ticks and labels go."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from math import ceil

from core.charts.rendering import in_unit, percent

MOST_STEPS = 5
MOST_LABELS = 8
MOST_LABELS_ON_A_PHONE = 4


@dataclass(frozen=True)
class Mark:
    at: str
    text: str
    is_minor: bool = False
    """Left out where the chart is narrow."""


def ticks(highest: float) -> range:
    """From 0 to at least `highest`, in whole steps of 1, 2 or 5 times a power of ten."""
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    step = next(step for step in steps if step * MOST_STEPS >= highest)
    return range(0, max(ceil(highest / step), 1) * step + 1, step)


def value_marks(values: range, unit: str) -> list[Mark]:
    return [Mark(percent(1 - value / values[-1]), in_unit(_short(value), unit)) for value in values]


def slot_marks(labels: Sequence[str]) -> list[Mark]:
    """Evenly spaced, counted back from the last, which is the one that people look for."""
    every = max(ceil(len(labels) / MOST_LABELS), 1)
    shown = range(len(labels) - 1, -1, -every)
    is_crowded = len(shown) > MOST_LABELS_ON_A_PHONE
    return [
        Mark(percent((slot + 0.5) / len(labels)), labels[slot], is_crowded and order % 2 == 1)
        for order, slot in enumerate(shown)
    ]


def edge_marks(edges: Sequence[int]) -> list[Mark]:
    return [Mark(percent(index / (len(edges) - 1)), str(edge)) for index, edge in enumerate(edges)]


def _short(value: int) -> str:
    for size, letter in ((10**9, "B"), (10**6, "M"), (10**3, "k")):
        if value >= size:
            return f"{value / size:g}{letter}"
    return str(value)
