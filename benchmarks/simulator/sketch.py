"""Soft shapes on a canvas measured in millimetres, with y up."""

import cv2
import numpy as np
from numpy.typing import ArrayLike

from benchmarks.simulator.geometry import Array
from benchmarks.simulator.surface import grain


def soft(inside: Array, edge: float = 1.0) -> Array:
    """Coverage from a signed distance."""
    return np.clip(inside / edge + 0.5, 0, 1)


class Sketch:
    def __init__(self, width: int, height: int, per_mm: float, rng: np.random.Generator) -> None:
        self.per_mm, self.rng = per_mm, rng
        self.shape = (round(height * per_mm), round(width * per_mm))
        rows, columns = ((np.arange(n, dtype=np.float32) - n / 2) / per_mm for n in self.shape)
        self.x, self.y = columns[None, :], -rows[:, None]
        self.colour = np.zeros((*self.shape, 3), np.float32)

    def bump(self, x: float, y: float, wide: float, tall: float) -> Array:
        """A Gaussian, mirrored about the middle."""
        across = np.exp(-np.minimum(((np.abs(self.x) - x) / wide) ** 2, 30))
        return across * np.exp(-np.minimum(((self.y - y) / tall) ** 2, 30))

    def oval(self, x: float, y: float, wide: float, tall: float, edge: float = 1.0) -> Array:
        """An ellipse, mirrored about the middle."""
        radius = np.sqrt(((np.abs(self.x) - x) / wide) ** 2 + ((self.y - y) / tall) ** 2)
        return soft((1 - radius) * min(wide, tall), edge)

    def grain(self, wide: float, tall: float) -> Array:
        return grain(self.rng, self.shape, wide * self.per_mm, tall * self.per_mm)

    def blur(self, field: Array, radius: float) -> Array:
        return cv2.GaussianBlur(field.astype(np.float32), (0, 0), radius * self.per_mm)

    def paint(self, cover: Array, bgr: ArrayLike) -> None:
        left, top, width, height = cv2.boundingRect((cover > 0.004).astype(np.uint8))
        box = np.s_[top : top + height, left : left + width]
        paint = np.broadcast_to(np.asarray(bgr, np.float32), self.colour.shape)
        self.colour[box] += (paint[box] - self.colour[box]) * cover[box][..., None]

    def shade(self, factor: Array) -> None:
        self.colour *= factor[..., None]

    def light(self, relief: Array, lamp: Array) -> None:
        """Diffuse shading of a relief in millimetres, under a lamp and the room's own light."""
        down, across = np.gradient(relief, 1 / self.per_mm)
        facing = (lamp[2] - across * lamp[0] + down * lamp[1]) / np.sqrt(1 + across**2 + down**2)
        self.shade(0.6 + 0.45 * np.maximum(facing, 0))
