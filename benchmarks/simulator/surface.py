"""The one thing that the renderer draws: a painted sheet, flat or with relief."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import cv2
import numpy as np
from numpy.typing import ArrayLike

from benchmarks.simulator.geometry import Array, Track

# BT.601 at video range, from BGR.
TO_YUV = np.array(
    [[0.098, 0.504, 0.257, 16], [0.439, -0.291, -0.148, 128], [-0.071, -0.368, 0.439, 128]]
)


@dataclass(frozen=True)
class Surface:
    """The sheet lies in its own x-y plane, centred, and is seen from +z.

    Without `alpha` it repeats for ever. Without `relief` it is flat, like any picture.
    U, V, `alpha` and `relief` may be coarser than Y.
    """

    planes: tuple[Array, ...]  # Y, U and V
    density: float  # texels a metre
    placement: Track
    alpha: Array | None = None
    relief: Array | None = None  # metres along z at each texel
    gain: float = 1  # of the light on it
    sun: float = 0
    living: Callable[[float], dict[str, Any]] | None = None  # the fields that change with time

    def at(self, time: float) -> "Surface":
        return replace(self, living=None, **self.living(time)) if self.living else self


def paint_surface(
    bgr: Array,
    density: float,
    placement: Track,
    alpha: Array | None = None,
    relief: Array | None = None,
) -> Surface:
    if bgr.dtype != np.uint8:
        bgr = np.clip(bgr, 0, 255).astype(np.uint8)
    return Surface(
        tuple(cv2.split(cv2.transform(bgr, TO_YUV))),
        density,
        placement,
        None if alpha is None else (alpha * 255).astype(np.uint8),
        None if relief is None else relief.astype(np.float32),
    )


def mirrored(surface: Surface, down: int, across: int) -> Surface:
    """With mirrored margins. Mirroring once is much quicker than mirroring in every frame."""
    margins = down, down, across, across
    planes = (cv2.copyMakeBorder(plane, *margins, cv2.BORDER_REFLECT) for plane in surface.planes)
    return replace(surface, planes=tuple(planes))


def fixed(position: ArrayLike, orientation: Array | None = None) -> Track:
    turned = np.eye(3) if orientation is None else orientation
    return Track(np.stack([turned] * 2), np.array([position] * 2, dtype=float))


def grain(rng: np.random.Generator, shape: tuple[int, ...], across: float, down: float) -> Array:
    """Smooth noise of about unit rms, with features of this many texels."""
    coarse = rng.standard_normal((int(shape[0] / down) + 2, int(shape[1] / across) + 2), np.float32)
    return cv2.resize(coarse, (shape[1], shape[0]), interpolation=cv2.INTER_CUBIC)
