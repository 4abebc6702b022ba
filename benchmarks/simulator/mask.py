"""A pleated mask over nose and mouth."""

from dataclasses import dataclass

import cv2
import numpy as np

from benchmarks.simulator.geometry import Array

# Surgical blue, white, black, beige and brown: the last two are close to skin.
COLOURS = [(222, 196, 150), (222, 224, 226), (40, 38, 38), (150, 176, 208), (70, 96, 134)]
STRIPS = 24
FINE = 4  # bits of a pixel


@dataclass(frozen=True, eq=False)
class Mask:
    colour: Array
    pleats: float

    def paint(self, bgr: Array, top: Array, bottom: Array) -> None:
        """Between two rows of pixels that run from ear to ear."""
        for strip in range(STRIPS):
            down = strip / STRIPS
            upper = top + (bottom - top) * down
            shade = 1 - 0.22 * down - self.pleats * (strip % 6) / 6
            corners = np.round(np.vstack([upper, bottom[::-1]]) * 2**FINE).astype(np.int32)
            cv2.fillPoly(bgr, [corners], (self.colour * shade).tolist(), cv2.LINE_AA, FINE)


def draw_mask(rng: np.random.Generator) -> Mask:
    colour = np.array(COLOURS[rng.integers(len(COLOURS))]) * rng.uniform(0.8, 1)
    return Mask(colour, rng.uniform(0.03, 0.16))
