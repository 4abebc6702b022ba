"""Places one panel for each axis, with the prompts across them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, groupby
from typing import Any

from scoring.plot.shapes import HEIGHT, WIDTH, Line, Shape, Text

AXES = ("About x: up and down", "About y: left and right", "About z: roll")
_LEFT, _RIGHT, _TOP = 56, WIDTH - 24, 96
_PANEL_HEIGHT, _PANEL_GAP = 136, 32
_BOTTOM = _TOP + 3 * _PANEL_HEIGHT + 2 * _PANEL_GAP
_PROMPT_LABEL_WIDTH = 44


@dataclass(frozen=True)
class _Timeline:
    """In milliseconds."""

    start: float
    end: float

    def x(self, t: float) -> float:
        return _LEFT + (t - self.start) / (self.end - self.start) * (_RIGHT - _LEFT)


def lay_out(curves: dict[str, Any], verdict: str) -> list[Shape]:
    shapes: list[Shape] = [Text(f"Verdict: {verdict}", _LEFT, 34, size=20, role=verdict)]
    if not (samples := curves["samples"]):
        message = "Too little of the picture could be tracked to draw its movement."
        return [*shapes, Text(message, WIDTH / 2, HEIGHT / 2, "middle", size=16)]
    timeline = _Timeline(min(samples[0]["t"], 0), max(samples[-1]["t"], 1000))
    shapes += [*_legend(), *_time_axis(timeline), *_prompts(curves["prompts"], timeline)]
    for axis, title in enumerate(AXES):
        top = _TOP + axis * (_PANEL_HEIGHT + _PANEL_GAP)
        shapes.append(Text(f"{title} ({curves['unit']})", _LEFT, top - 8, size=13))
        shapes += _panel(samples, axis, top, timeline)
    return shapes


def _legend() -> Iterator[Shape]:
    for place, (role, name) in enumerate(
        [("gyro", "Gyroscope"), ("picture", "Picture"), ("prompt", "Prompt")]
    ):
        x = _RIGHT - 330 + 120 * place
        yield Line(role, [(x, 29), (x + 24, 29)], 3)
        yield Text(name, x + 30, 34, size=13)


def _time_axis(timeline: _Timeline) -> Iterator[Shape]:
    step = round_up(timeline.end / 1000 / 12)
    for second in range(0, int(timeline.end / 1000) + 1, step):
        x = timeline.x(1000 * second)
        yield Line("axis", [(x, _BOTTOM), (x, _BOTTOM + 5)])
        yield Text(str(second), x, _BOTTOM + 19, "middle")
    yield Text("Time (s)", (_LEFT + _RIGHT) / 2, _BOTTOM + 40, "middle", size=13)


def _prompts(prompts: list[dict[str, Any]], timeline: _Timeline) -> Iterator[Shape]:
    free_from = 0.0
    for prompt in prompts:
        if not timeline.start <= prompt["t"] <= timeline.end:
            continue
        x = timeline.x(prompt["t"])
        for axis in range(len(AXES)):
            top = _TOP + axis * (_PANEL_HEIGHT + _PANEL_GAP)
            yield Line("prompt", [(x, top), (x, top + _PANEL_HEIGHT)], 1.5)
        if x >= free_from:
            yield Line("prompt", [(x, 54), (x, 70)], 1.5)
            yield Text(prompt["move"], x + 5, 66)
            free_from = x + _PROMPT_LABEL_WIDTH


def _panel(
    samples: list[dict[str, Any]], axis: int, top: float, timeline: _Timeline
) -> Iterator[Shape]:
    rates = [row[role][axis] for row in samples for role in ("gyro", "picture") if row[role]]
    limit = round_up(max(map(abs, rates)))

    def y(rate: float) -> float:
        return top + _PANEL_HEIGHT / 2 * (1 - rate / limit)

    for rate in (-limit, -limit / 2, 0, limit / 2, limit):
        yield Line("grid" if rate else "axis", [(_LEFT, y(rate)), (_RIGHT, y(rate))])
        yield Text(f"{rate:g}", _LEFT - 8, y(rate) + 4, "end")
    # The wider line lies below, so that both show where they agree.
    for role, width in (("gyro", 3), ("picture", 1.5)):
        points = [row[role] and (timeline.x(row["t"]), y(row[role][axis])) for row in samples]
        yield from (Line(role, list(run), width) for seen, run in groupby(points, bool) if seen)


def round_up(value: float) -> int:
    steps = (step * 10**power for power in count() for step in (1, 2, 3, 4, 5, 6, 8))
    return int(next(step for step in steps if step >= value))
