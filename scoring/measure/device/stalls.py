"""A camera that stops for a moment, while the recorder goes on repeating its last frame."""

from itertools import pairwise

import cv2
import numpy as np

from scoring.arrays import Image
from scoring.measure.alignment import Alignment
from scoring.measure.picture.watch import Footage

# Degrees a second: of the phone, and of a picture that is more than a still.
_MOVING_SPEED = 8
_LIVELY_SPEED = 1.5

# Grey levels between two cells of a thumbnail.
_LEAST_EDGE = 20


def stalled_seconds(footage: Footage, alignment: Alignment | None) -> float:
    """How long the picture stood still during the moves. 0 for one that never moved at all."""
    if alignment is None or alignment.layer_speeds[1] < _LIVELY_SPEED:
        return 0.0
    copies = np.array([_is_copy(*pair) for pair in pairwise(footage.thumbnails)])
    moving = np.linalg.norm(alignment.gyro, axis=1) > _MOVING_SPEED
    return float(alignment.steps.durations[copies & moving].sum())


def _is_copy(before: Image, after: Image) -> bool:
    """A blank wall looks the same from frame to frame too, so a copy needs an edge in it."""
    # Compression may still change a copy's cells by one grey level.
    is_same = cv2.norm(before, after, cv2.NORM_INF) <= 1
    return is_same and cv2.norm(before[:, 1:], before[:, :-1], cv2.NORM_INF) > _LEAST_EDGE
