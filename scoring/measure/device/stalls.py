"""A camera that stops for a moment, while the recorder goes on repeating its last frame."""

from itertools import pairwise

import cv2
import numpy as np

from scoring.measure.alignment import Alignment
from scoring.measure.picture.watch import Footage

# Degrees a second: of the phone, and of a picture that is more than a still.
_MOVING_SPEED = 8
_LIVELY_SPEED = 1.5


def stalled_seconds(footage: Footage, alignment: Alignment | None) -> float:
    """How long the picture stood still during the moves. 0 for one that never moved at all."""
    if alignment is None or alignment.layer_speeds[1] < _LIVELY_SPEED:
        return 0.0
    # Compression may still change a copy's cells by one grey level.
    changes = [cv2.norm(*pair, cv2.NORM_INF) for pair in pairwise(footage.thumbnails)]
    moving = np.linalg.norm(alignment.gyro, axis=1) > _MOVING_SPEED
    return float(alignment.steps.durations[(np.array(changes) <= 1) & moving].sum())
