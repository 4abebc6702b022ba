"""Light that falls unevenly: sun from one side, or a bright window behind."""

from dataclasses import replace

import cv2
import numpy as np

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.exposure import BLACK
from benchmarks.simulator.geometry import Array
from benchmarks.simulator.surface import Surface

SHADOW_STEEPNESS = 3


def lit(surfaces: list[Surface], given: Conditions) -> list[Surface]:
    wall, *subject = surfaces
    return [
        replace(wall, gain=given.wall_light),
        *(replace(part, gain=given.face_light, sun=given.sun) for part in subject),
    ]


def sunlight(surface: Surface, slope: Array) -> Array:
    """The gain where the relief rises this steeply to the right."""
    return np.asarray(surface.gain * (1 + surface.sun * np.tanh(SHADOW_STEEPNESS * slope)))


def relight(patch: Array, plane: int, gain: Array | float) -> Array:
    """Colour fades in shadow, and also where a highlight burns out."""
    black = BLACK[plane]
    if plane:
        gain = np.minimum(gain, 1 / np.sqrt(gain))
    if np.ndim(gain) == 0:
        return cv2.addWeighted(patch, float(gain), patch, 0, black * (1 - float(gain)))
    gains = cv2.resize(np.asarray(gain), patch.shape[::-1])
    return cv2.add(cv2.multiply(patch, gains, dtype=cv2.CV_32F), black * (1 - gains), dtype=0)
