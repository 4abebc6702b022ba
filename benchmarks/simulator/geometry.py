"""Rotations and paths. Metres, seconds and radians; the world's y is up and the subject faces +z.

Camera axes are OpenCV's: x right, y down, z forward.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

STEP = 0.002
# Movement starts before the recorder and ends after it, so that any clock offset finds a pose.
LEAD = 2.0


def timeline(seconds: float) -> Array:
    return np.arange(round((seconds + 2 * LEAD) / STEP)) * STEP - LEAD


def sample(table: Array, times: ArrayLike) -> Array:
    """Interpolate a table that has one row for each instant of the timeline."""
    place = np.minimum(np.maximum(np.add(times, LEAD) / STEP, 0), len(table) - 1.001)
    row = place.astype(int)
    share = (place - row).reshape(place.shape + (1,) * (table.ndim - 1))
    return np.asarray(table[row] * (1 - share) + table[row + 1] * share)


def rotation(vectors: ArrayLike) -> Array:
    """Matrices of rotation vectors (Rodrigues' formula, for many at once)."""
    turns = np.asarray(vectors, dtype=float)
    angle = np.linalg.norm(turns, axis=-1)[..., None, None]
    cross = np.cross(np.eye(3), turns[..., None, :])
    return np.asarray(
        np.eye(3)
        + np.sinc(angle / np.pi) * cross
        + np.sinc(angle / (2 * np.pi)) ** 2 / 2 * (cross @ cross)
    )


def device_to_camera(camera: str, screen_angle: int) -> Array:
    """The matrix from device axes to the axes of an upright, unmirrored frame."""
    to_screen = rotation([0, 0, np.radians(screen_angle)])
    return np.diag([-1, -1, 1] if camera == "user" else [1, -1, -1]) @ to_screen


def ease(done: Array) -> Array:
    """A minimum-jerk step from 0 to 1."""
    done = np.clip(done, 0, 1)
    return np.asarray(done**3 * (10 - 15 * done + 6 * done**2))


def wobble(rng: np.random.Generator, count: int, low_hz: float, high_hz: float) -> Array:
    """Three channels of band-limited noise of unit rms, weaker at higher frequencies."""
    hertz = np.maximum(np.fft.rfftfreq(count, STEP), 1e-3)
    gain = hertz**-1.5 / np.sqrt((1 + (low_hz / hertz) ** 12) * (1 + (hertz / high_hz) ** 16))
    spectrum = np.fft.rfft(rng.normal(size=(count, 3)), axis=0) * gain[:, None]
    noise = np.fft.irfft(spectrum, count, axis=0)
    return np.asarray(noise / noise.std(axis=0))


@dataclass(frozen=True)
class Track:
    """A rigid body's orientation (body to world) and position along the timeline."""

    orientation: Array
    position: Array

    def at(self, times: ArrayLike) -> tuple[Array, Array]:
        return sample(self.orientation, times), sample(self.position, times)
