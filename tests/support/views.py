"""What the front camera sees of one drawn person after each way of moving the phone."""

from functools import cache

import cv2
import numpy as np

from benchmarks.simulator import simulate
from scoring.challenge import Challenge, Move, Prompt

SIZE = (180, 240)
EXACT = {"move_degrees": 15, "move_error": 0, "drift": 0, "sway": 0, "tremor": 0.01, "tilt": 5}


@cache
def view(move=Move.CENTER, arc=1):
    """BGR. An `arc` of 0 is a turn of the wrist."""
    capture = simulate("normal", 1, Challenge((Prompt(0, move),), 2000), arc=arc, **EXACT)
    (planes,) = capture.film(np.array([1.9]))
    picture = cv2.cvtColor(planes, cv2.COLOR_YUV2BGR_I420)
    return cv2.resize(picture, SIZE, interpolation=cv2.INTER_AREA)


def wall():
    return np.full((SIZE[1], SIZE[0], 3), (170, 180, 190), np.uint8)
