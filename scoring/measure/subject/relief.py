"""Sets a face's change of shape against the phone's turn."""

from dataclasses import dataclass

import numpy as np

from scoring.arrays import Complexes, Floats
from scoring.measure.alignment import Alignment, to_device_axes
from scoring.measure.picture.flow import USUAL_FOCAL_LENGTH
from scoring.measure.signals import correlation
from scoring.measure.subject.shape import Shapes
from scoring.read.trace import Trace

# A warp that fits worse than this has slid off the face, or onto another one.
LEAST_LIKENESS = 0.55
_LEAST_GLIMPSES = 6


@dataclass(frozen=True)
class Relief:
    depth: float
    """How far the face's middle slides past its rim, in face heights for each radian of turn."""
    doubt: float
    """The standard error of `depth`."""
    match: float
    """Pearson's r between that slide and the turn."""
    keystone: float
    """Against that of a picture which stays put; 0 if the subject turns along with the phone."""
    drift: float
    """How far the face moves in the picture, against a phone that is turned on the spot."""


def measure_relief(shapes: Shapes, alignment: Alignment, trace: Trace) -> Relief | None:
    fitted = shapes.likeness >= LEAST_LIKENESS
    if fitted.sum() < _LEAST_GLIMPSES:
        return None
    turn = np.radians(alignment.angles_at_frames(trace)[shapes.steps, :2])[fitted]

    def about_device(shifts: Complexes) -> Floats:
        as_turn = to_device_axes(shifts[fitted], np.zeros(len(turn)), trace)[:, :2]
        return np.radians(as_turn) * USUAL_FOCAL_LENGTH

    # Near things slide against the way that the room sweeps.
    slide = about_device(-shapes.dome)
    depth, doubt = _slope(turn, slide)
    keystone, _ = _slope(turn, about_device(shapes.keystone))
    drift, _ = _slope(turn, about_device(shapes.position))
    return Relief(
        depth,
        doubt,
        match=correlation(turn, slide),
        keystone=keystone * USUAL_FOCAL_LENGTH / shapes.face_height,
        drift=drift / USUAL_FOCAL_LENGTH,
    )


def _slope(cause: Floats, effect: Floats) -> tuple[float, float]:
    """One slope for both axes, and its standard error. A stray glimpse counts for less."""
    weights = np.ones((len(cause), 1))
    for _ in range(4):
        x, y = (part - (weights * part).sum(axis=0) / weights.sum() for part in (cause, effect))
        power = (weights * x**2).sum() + 1e-9
        slope = (weights * x * y).sum() / power
        misfit = ((y - slope * x) ** 2).sum(axis=1, keepdims=True)
        weights = 1 / (1 + misfit / (9 * np.median(misfit) + 1e-12))
    variance = (weights * misfit).sum() / max(2 * weights.sum() - 3, 1)
    return float(slope), float(np.sqrt(variance / power))
