"""Does the picture shake as the hand does? A forger can copy a sweep, but not its shake."""

import numpy as np

from scoring.alignment import Alignment
from scoring.arrays import Floats
from scoring.checks.rule import Rule
from scoring.report import Check, Hint

# Two different hands reach about 0.25 at their best offset; one hand, 0.55 and more.
TREMOR = Rule("tremor", tier=1, threshold=0.45, scale=(0, 0.9))
CONTRADICTS_BELOW = 0.33

# A picture with less than this share of the hand's shake has been stabilised.
STEADIED_BELOW = 0.45


def tremor(alignment: Alignment) -> Check:
    r = alignment.tremor
    if r >= TREMOR.threshold:
        return TREMOR.passed(r, "The picture shakes with the hand that holds the phone.")
    picture = _usual_size(alignment.picture_tremor[alignment.usable])
    if picture < STEADIED_BELOW * _usual_size(alignment.gyro_tremor[alignment.usable]):
        problem = "The picture is too steady to show the hand's shake."
        return TREMOR.undecided(r, problem, Hint.MOVE_SMOOTHLY)
    if r >= CONTRADICTS_BELOW:
        problem = "The picture's shake matches the hand's only faintly."
        return TREMOR.undecided(r, problem, Hint.MOVE_SMOOTHLY)
    return TREMOR.failed(r, "The picture shakes, but not with the hand that holds the phone.")


def _usual_size(vectors: Floats) -> float:
    return float(np.median(np.linalg.norm(vectors, axis=1)))
