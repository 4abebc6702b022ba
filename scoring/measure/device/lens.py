"""Finds the frames at which a phone switched lens: the same view, suddenly nearer or farther."""

from dataclasses import dataclass

import cv2
import numpy as np

from scoring.arrays import Image

# Two takes from one spot differ by a few percent; phones have lenses up to three times apart.
LEAST_ZOOM = 1.04
_ZOOMS = np.geomspace(1, 3.2, 60)

# The lenses sit side by side and the hand moves on, by up to this share of the picture.
_MOST_SHIFT = 0.12

# Thumbnails are enlarged, so that a shift is found to within a part of their pixels.
_ENLARGED = 3

# The zoomed view must match this well, and leave at most this share of what no zoom leaves.
_LEAST_LIKENESS = 0.8
_MOST_LEFT = 0.6
_LOOKS = 4


@dataclass(frozen=True)
class Switch:
    step: int
    zoom: float
    """Above 1 if the view comes nearer."""


def lens_switches(thumbnails: list[Image], suspects: list[int]) -> list[Switch]:
    """Looks at these steps, and at those that change the picture most against their neighbours."""
    if len(thumbnails) < 10:
        return []
    views = np.array(thumbnails, np.float32)
    views /= views.mean(axis=(1, 2), keepdims=True) + 1
    changes = np.pad(np.abs(np.diff(views, axis=0)).mean(axis=(1, 2)), 1, mode="edge")
    sudden = changes[1:-1] - np.maximum(changes[:-2], changes[2:])
    steps = sorted({*suspects, *np.argsort(-sudden, kind="stable")[:_LOOKS].tolist()})
    return [Switch(step, zoom) for step in steps if (zoom := _zoom(*views[step : step + 2]))]


def _zoom(before: Image, after: Image) -> float | None:
    before, after = (
        cv2.resize(view, None, fx=_ENLARGED, fy=_ENLARGED, interpolation=cv2.INTER_CUBIC)
        for view in (before, after)
    )
    plain = _likeness(before, after, 1)
    if plain > 0.995:
        return None
    likeness, zoom = max(
        max((_likeness(before, after, zoom), zoom), (_likeness(after, before, zoom), 1 / zoom))
        for zoom in _ZOOMS.tolist()
    )
    explains = likeness >= _LEAST_LIKENESS and 1 - likeness <= _MOST_LEFT * (1 - plain)
    return zoom if explains and max(zoom, 1 / zoom) >= LEAST_ZOOM else None


def _likeness(wide: Image, near: Image, zoom: float) -> float:
    """Of the near view's middle, shrunk, with the best place near the middle of the wide one."""
    height, width = wide.shape
    centre = ((width - 1) / 2, (height - 1) / 2)
    soft = cv2.GaussianBlur(near, (0, 0), _ENLARGED * 0.4 * (zoom**2 - 1) ** 0.5 + 0.1)
    shrunk = cv2.warpAffine(soft, cv2.getRotationMatrix2D(centre, 0, 1 / zoom), (width, height))

    def middle(view: Image, share: float) -> Image:
        top, left = (round(side * max(1 - share, 0) / 2) for side in (height, width))
        return view[top : height - top, left : width - left]

    share = min(0.95 / zoom, 1 - 2 * _MOST_SHIFT)
    scores = cv2.matchTemplate(
        _detail(middle(wide, share + 2 * _MOST_SHIFT)),
        _detail(middle(shrunk, share)),
        cv2.TM_CCOEFF_NORMED,
    )
    return float(scores.max())


def _detail(view: Image) -> Image:
    """Any two views share their broad shading, if they are small enough."""
    return view - cv2.blur(view, (5 * _ENLARGED,) * 2)
