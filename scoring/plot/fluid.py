"""The curves in percent of a panel, for a page that stretches them to any width."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from scoring.plot.layout import AXES, round_up

_MOST_TICKS = 10
# Keeps the noise of a phone at rest from being magnified into movement.
_LEAST_LIMIT = 5


@dataclass(frozen=True)
class Mark:
    label: str
    ms: float
    x: str


@dataclass(frozen=True)
class Panel:
    title: str
    limit: int
    """The rate at the panel's top edge. Zero is in the middle."""
    gyro: str
    picture: str
    """SVG path data in a box of 100 by 100."""


@dataclass(frozen=True)
class FluidPlot:
    """Its left edge is 0 ms on the trace's clock."""

    end_ms: int
    panels: list[Panel]
    prompts: list[Mark]
    ticks: list[Mark]


def fluid_plot(curves: dict[str, Any]) -> FluidPlot | None:
    """None where too little was tracked to draw anything."""
    samples = [row for row in curves["samples"] if row["t"] >= 0]
    if not samples:
        return None
    end = max(round(samples[-1]["t"]), 1000)

    def mark(label: str, ms: float) -> Mark:
        return Mark(label, ms, f"{100 * ms / end:.2f}%")

    seconds = range(0, end // 1000 + 1, round_up(end / 1000 / _MOST_TICKS))
    return FluidPlot(
        end_ms=end,
        panels=[_panel(samples, axis, end) for axis in range(len(AXES))],
        prompts=[mark(row["move"], row["t"]) for row in curves["prompts"] if row["t"] <= end],
        ticks=[mark(f"{second} s", 1000 * second) for second in seconds],
    )


def _panel(samples: list[dict[str, Any]], axis: int, end: int) -> Panel:
    rates = [row[role][axis] for row in samples for role in ("gyro", "picture") if row[role]]
    limit = round_up(max(_LEAST_LIMIT, *map(abs, rates)))

    def path(role: str) -> str:
        points = [
            row[role] and f"{100 * row['t'] / end:.2f},{50 * (1 - row[role][axis] / limit):.1f}"
            for row in samples
        ]
        return "".join("M" + " ".join(run) for seen, run in groupby(points, bool) if seen)

    return Panel(AXES[axis], limit, path("gyro"), path("picture"))
