"""What a check's value measures, in which unit, and which side of its threshold passes.

A report stores none of this, and three checks choose among several measures. Those are told apart
by their threshold or their sentence. One that is not recognised gets no unit rather than a guess.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from scoring.check import challenge, continuity, gravity, plausibility


class Side(StrEnum):
    AT_LEAST = "at least"
    AT_MOST = "at most"
    BELOW = "below"


@dataclass(frozen=True)
class Measure:
    name: str
    unit: str = ""
    """As it follows the number. A share is stored from 0 to 1 and written with "%"."""
    side: Side = Side.AT_LEAST
    ceiling: float | None = None
    """The highest value that there can be."""
    threshold: float | None = None
    """Where the value was held against another threshold than the report's."""
    passes_up_to: float | None = None

    def written(self, number: float) -> str:
        return f"{100 * number if self.unit == '%' else number:,g}{self.unit}"


def _share(name: str, side: Side = Side.AT_LEAST) -> Measure:
    return Measure(name, "%", side, ceiling=1)


_BY_NAME = {
    "length": Measure("Shorter of video and trace", " s"),
    "light": Measure("Brightness, from 0 to 255", ceiling=255),
    "sharpness": Measure("Edge steepness against a blurred copy", "\N{MULTIPLICATION SIGN}"),
    "tracking": _share("Turning seen in the picture"),
    "motion": Measure("Correlation with the gyroscope", ceiling=1),
    "tremor": Measure("Correlation with the hand's shake", ceiling=1),
    "stabilisation": Measure("Correlation with the smoothed turn", ceiling=1),
    "gravity": Measure("Share of the expected tilt", "%", passes_up_to=gravity.MOST_RESPONSE),
    "relief": Measure("Depth, in face heights per radian"),
    "parallax": Measure("Distance of corners from one plane", " px"),
    "texture": _share("Probability of live skin"),
    "reuse": Measure("Correlation with an earlier capture", side=Side.BELOW, ceiling=1),
}
_BY_THRESHOLD = {
    "continuity": {
        continuity.CONTINUITY.threshold: Measure("Unexplained jump", "°", Side.AT_MOST),
        continuity.REPLACED.threshold: _share("Picture replaced in one frame", Side.AT_MOST),
        continuity.SAME_FACE.threshold: Measure("Correlation with the first face", ceiling=1),
    },
    "plausibility": {
        plausibility.PLAUSIBILITY.threshold: Measure("The hand's shake at rest", "°/s"),
        plausibility.FASTEST_READING: Measure("Fastest reading", "°/s", Side.AT_MOST),
        plausibility.FASTEST_HAND: Measure("Sustained speed of turn", "°/s", Side.AT_MOST),
        plausibility.LEAST_NOISE: Measure("The gyroscope's noise", "°/s"),
        plausibility.SAMPLE_RATES[0]: Measure("Rate of readings", " Hz"),
        plausibility.SAMPLE_RATES[1]: Measure("Rate of readings", " Hz", Side.AT_MOST),
        plausibility.GRAVITY_RANGE[0]: Measure("Strength of gravity", " m/s²"),
        plausibility.GRAVITY_RANGE[1]: Measure("Strength of gravity", " m/s²", Side.AT_MOST),
    },
}
# These share a threshold, so only the start of the sentence says which was reported.
_BY_SENTENCE: dict[str, dict[tuple[str, ...], Measure]] = {
    "continuity": {
        ("No face is in view",): _share("Time with a face in view"),
        ("A face is in view too rarely",): _share("Time with a face, or 0 after a long gap"),
        ("More than one face",): _share("Time with a second face", Side.AT_MOST),
    },
    "challenge": {
        ("The phone made", "The phone did not make"): _share("Moves made as asked"),
        ("The phone wandered",): Measure(
            "Correlation with the asked path", ceiling=1, threshold=challenge.LEAST_PATH_MATCH
        ),
    },
}


def measure_of(check: Mapping[str, Any]) -> Measure | None:
    name = check["name"]
    for starts, measure in _BY_SENTENCE.get(name, {}).items():
        if check["explanation"].startswith(starts):
            return measure
    return _BY_THRESHOLD.get(name, {}).get(check["threshold"]) or _BY_NAME.get(name)
