"""Notices when the corners that were followed no longer look like themselves."""

import cv2
import numpy as np

from scoring.arrays import Floats, Image

_AROUND = np.stack(np.meshgrid(*[np.arange(-7, 8, 2)] * 2), axis=-1).reshape(-1, 2)

# In grey levels. A flatter patch is mostly noise, and never looks like itself.
_LEAST_CONTRAST = 4
_LEAST_PATCHES = 12


def broken_share(before: Image, after: Image, start: Floats, end: Image) -> float:
    """Correlation ignores brightness, so a change of exposure breaks nothing."""
    if len(start) < _LEAST_PATCHES:
        return 0.0
    old, new = _patches(before, start), _patches(after, end)
    clear = old.std(axis=1) >= _LEAST_CONTRAST
    if clear.sum() < _LEAST_PATCHES:
        return 0.0
    likeness = (old * new).mean(axis=1) / (old.std(axis=1) * new.std(axis=1) + 1e-6)
    return float((likeness[clear] < 0.7).mean())


def _patches(grey: Image, points: Image) -> Floats:
    places = (points[:, None] + _AROUND).astype(np.float32)
    patches = cv2.remap(grey, places, None, cv2.INTER_LINEAR, None, cv2.BORDER_REPLICATE)  # type: ignore[call-overload]
    return patches - patches.mean(axis=1, keepdims=True)
