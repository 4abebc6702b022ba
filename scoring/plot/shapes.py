"""What a plot is made of, whichever format it is written in."""

from dataclasses import dataclass
from typing import Literal

WIDTH, HEIGHT = 960, 620
BACKGROUND = "#ffffff"

# Blue and orange stay apart for colour-blind readers. Each role is also a class in the SVG.
COLOURS = {
    "gyro": "#0072b2",
    "picture": "#e06c00",
    "grid": "#e3e6ea",
    "axis": "#9aa2ad",
    "prompt": "#b9aedb",
    "label": "#4a5360",
    "pass": "#157347",
    "fail": "#b42318",
    "inconclusive": "#8a5a00",
}

Point = tuple[float, float]


@dataclass(frozen=True)
class Line:
    role: str
    points: list[Point]
    width: float = 1


@dataclass(frozen=True)
class Text:
    text: str
    x: float
    y: float
    anchor: Literal["start", "middle", "end"] = "start"
    size: int = 12
    role: str = "label"


Shape = Line | Text
