"""How a face's shape changes from one glimpse to another.

Each glimpse is warped onto the most usual one. Besides an affine map the warp has four bends, each
across and down: x², xy, y² and a bump where the nose is. Lengths are in face heights, and pairs of
x and y are complex numbers.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from scoring.arrays import Complexes, Floats, Image
from scoring.measure.signals import correlation
from scoring.measure.subject.glimpses import Glimpse

_FACE_PIXELS = 64
_CROP = 86

# Half the width and height of the part that is compared. It stays inside the face's outline,
# or the room behind a cut-out would lend it depth.
_OVAL = (0.27, 0.37)

# Blur in pixels, the spacing of the compared points, the terms that are fitted, and rounds.
_LEVELS = ((2.5, 3, 6, 5), (1.6, 2, 12, 3), (0.9, 1, 14, 5))

# The part of a crop that is sought in another, and the part in which it is sought.
_MIDDLE, _SEARCHED = np.s_[18:-18, 21:-21], np.s_[7:-7, 9:-9]
_MIDDLE_AT = (12, 11)


@dataclass(frozen=True, eq=False)
class Shapes:
    """One value for each glimpse that holds a face."""

    steps: list[int]
    """The index of each glimpse's frame among the tracked frames."""
    position: Complexes
    """Of the face in the picture, in lengths of the picture's longer side."""
    bends: Complexes
    likeness: Floats
    """The correlation with the usual glimpse, once warped onto it."""
    height: float
    """Of the face, in lengths of the picture's longer side."""


def measure_shapes(glimpses: Sequence[Glimpse]) -> Shapes | None:
    seen = [glimpse for glimpse in glimpses if glimpse.faces]
    if len(seen) < 5:
        return None
    height = float(np.median([glimpse.faces[0].height for glimpse in seen]))
    faces = [min(each.faces, key=lambda box: abs(box.height - height)) for each in seen]
    crops = [_crop(each.grey, face.centre, height) for each, face in zip(seen, faces, strict=True)]
    template = _Template(crops[_most_usual(crops)])
    terms, likeness = (np.array(part) for part in zip(*map(template.fit, crops), strict=True))
    pairs = terms[:, 0::2] + 1j * terms[:, 1::2]
    long_side = max(seen[0].grey.shape)
    centres = np.array([face.centre for face in faces]) + pairs[:, 0] * height
    steps = [glimpse.step for glimpse in seen]
    return Shapes(steps, centres / long_side, pairs[:, 3:], likeness, height / long_side)


def _most_usual(crops: Sequence[list[Image]]) -> int:
    """The first could be a blink, or the camera still settling."""
    middles = np.array([crop[0][_MIDDLE][::3, ::3].ravel() for crop in crops])
    middles /= np.linalg.norm(middles, axis=1, keepdims=True) + 1e-9
    return int(np.median(middles @ middles.T, axis=1).argmax())


def _crop(grey: Image, centre: complex, height: float) -> list[Image]:
    """The face at each level, with its lighting taken out."""
    side = max(round(height * _CROP / _FACE_PIXELS), 2)
    patch = cv2.getRectSubPix(grey, (side, side), (centre.real, centre.imag), patchType=cv2.CV_32F)
    crop = cv2.resize(patch, (_CROP, _CROP), interpolation=cv2.INTER_AREA)
    detail = crop - cv2.GaussianBlur(crop, (0, 0), 5.7)
    contrast = cv2.GaussianBlur(detail * detail, (0, 0), 8)
    even = detail / np.sqrt(contrast + 0.3 * contrast.mean() + 1e-3)
    return [cv2.GaussianBlur(even, (0, 0), level[0]) for level in _LEVELS]


class _Level:
    def __init__(self, image: Image, spacing: int) -> None:
        rows, columns = np.mgrid[0:_CROP:spacing, 0:_CROP:spacing]
        x, y = ((axis - (_CROP - 1) / 2) / _FACE_PIXELS for axis in (columns, rows))
        inside = np.hypot(x / _OVAL[0], y / _OVAL[1]) < 1
        rows, columns, x, y = (part[inside] for part in (rows, columns, x, y))
        nose = 0.1 * np.exp(-((x / 0.09) ** 2 + ((y - 0.06) / 0.1) ** 2) / 2)
        shapes = np.array([np.ones_like(x), x, y, x * x, x * y, y * y, nose]) * _FACE_PIXELS
        self.fields = np.zeros((2, 2 * len(shapes), len(x)), np.float32)
        self.fields[0, 0::2] = self.fields[1, 1::2] = shapes
        self.points = np.array([columns, rows], np.float32)
        self.values = image[rows, columns]
        by_y, by_x = (slope[rows, columns] for slope in np.gradient(image))
        self.slopes = by_x * self.fields[0] + by_y * self.fields[1]

    def warped(self, image: Image, terms: Floats) -> Floats:
        x, y = self.points + terms.astype(np.float32) @ self.fields
        return cv2.remap(image, x[None], y[None], cv2.INTER_LINEAR, None, cv2.BORDER_REPLICATE)[0]


class _Template:
    def __init__(self, crop: list[Image]) -> None:
        self._middle = crop[0][_MIDDLE]
        self._levels = [_Level(image, level[1]) for image, level in zip(crop, _LEVELS, strict=True)]

    def fit(self, crop: list[Image]) -> tuple[Floats, float]:
        """Gauss-Newton, with less weight where a blink or a highlight has changed the face."""
        terms = np.zeros(14)
        scores = cv2.matchTemplate(crop[0][_SEARCHED], self._middle, cv2.TM_CCOEFF_NORMED)
        terms[:2] = (np.array(cv2.minMaxLoc(scores)[3]) - _MIDDLE_AT) / _FACE_PIXELS
        for image, level, (_, _, count, rounds) in zip(crop, self._levels, _LEVELS, strict=True):
            slopes = level.slopes[:count]
            for _ in range(rounds):
                error = level.values - level.warped(image, terms)
                weighted = slopes / (1 + error**2 / (4 * np.abs(error).mean() ** 2 + 1e-6))
                normal = weighted @ slopes.T + np.eye(count)
                terms[:count] += np.linalg.solve(normal, weighted @ error).clip(-0.3, 0.3)
        finest = self._levels[-1]
        return terms, correlation(finest.values, finest.warped(crop[-1], terms))
