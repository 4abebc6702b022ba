"""A check's value and what it needed, in words and placed on one line."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from scoring.check.catalogue import measure_of
from scoring.check.rule import Measure, Side
from scoring.report import Outcome

_HEADROOM = 1.25


@dataclass(frozen=True)
class Gauge:
    """Places are percentages of the line."""

    measure: str
    value: str
    needed: str
    value_at: float
    thresholds_at: tuple[float, ...]
    zone: tuple[float, float]
    """The start and the width of the part that passes."""
    is_overruled: bool
    """Whether the outcome is not the one that the value alone would give."""


def gauge_of(check: Mapping[str, Any]) -> Gauge | None:
    value, measure = check["value"], measure_of(check)
    if value is None or measure is None:
        return None
    threshold = measure.threshold
    thresholds = (threshold, measure.passes_up_to) if measure.passes_up_to else (threshold,)
    low = min(0, value)
    high = max(value, measure.ceiling or _HEADROOM * max(value, *thresholds))
    if measure.side is Side.AT_LEAST:
        least, most = threshold, measure.passes_up_to or high
    else:
        least, most = low, threshold

    def place(number: float) -> float:
        return round(100 * (number - low) / (high - low), 1)

    return Gauge(
        measure=measure.label,
        value=measure.written(value),
        needed=_needed(measure, threshold),
        value_at=place(value),
        thresholds_at=tuple(map(place, thresholds)),
        zone=(place(least), round(place(most) - place(least), 1)),
        # A stored value is rounded, so one that equals a threshold may lie on either side.
        is_overruled=value not in thresholds
        and (least <= value <= most) != (check["outcome"] == Outcome.PASS),
    )


def _needed(measure: Measure, threshold: float) -> str:
    bound = measure.written(threshold)
    if measure.passes_up_to:
        return f"{bound} to {measure.written(measure.passes_up_to)}"
    return bound if threshold == measure.ceiling else f"{measure.side} {bound}"
