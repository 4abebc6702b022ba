"""A check's value and threshold, placed on one line."""

from dataclasses import dataclass
from typing import Any

from scoring.report import Outcome

_PASS_BELOW = ("continuity", "reuse")
# These report whichever of several measures is out of bounds, so either side may be the good one.
_MANY_MEASURES = ("continuity", "plausibility")
_HEADROOM = 1.25


@dataclass(frozen=True)
class Gauge:
    """Places are percentages of the line."""

    value_at: float
    threshold_at: float
    passes_below: bool
    is_excused: bool
    """Whether the check passed although its value is short of the threshold."""

    @property
    def zone(self) -> tuple[float, float]:
        """The start and the width of the passing side."""
        at = self.threshold_at
        return (0, at) if self.passes_below else (at, round(100 - at, 1))


def gauge_of(check: dict[str, Any]) -> Gauge | None:
    value, threshold, outcome = check["value"], check["threshold"], check["outcome"]
    if value is None or threshold is None or outcome == Outcome.SKIPPED:
        return None
    passes_below = check["name"] in _PASS_BELOW
    if check["name"] in _MANY_MEASURES and outcome != Outcome.PASS and value != threshold:
        passes_below = value > threshold
    low, high = min(0, value, threshold), _HEADROOM * max(value, threshold, 0)

    def place(number: float) -> float:
        return round(100 * (number - low) / (high - low or 1), 1)

    is_short = value > threshold if passes_below else value < threshold
    return Gauge(place(value), place(threshold), passes_below, is_short and outcome == Outcome.PASS)
