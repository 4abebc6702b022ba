"""Paints shapes with OpenCV, which scoring needs anyway."""

from collections.abc import Sequence

import cv2
import numpy as np

from scoring.arrays import Image
from scoring.plot.shapes import BACKGROUND, COLOURS, HEIGHT, WIDTH, Line, Shape, Text

_ZOOM = 2
_FRACTION_BITS = 4
_FONT = cv2.FONT_HERSHEY_SIMPLEX
_FONT_PIXELS = 30
_SHARE_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}


def to_png(shapes: Sequence[Shape]) -> bytes:
    image = np.full((HEIGHT * _ZOOM, WIDTH * _ZOOM, 3), _bgr(BACKGROUND), np.uint8)
    for shape in shapes:
        if isinstance(shape, Line):
            _draw(image, shape)
        else:
            _write(image, shape)
    return cv2.imencode(".png", image)[1].tobytes()


def _draw(image: Image, line: Line) -> None:
    points = (np.array(line.points) * _ZOOM * 2**_FRACTION_BITS).round().astype(np.int32)
    colour, width = _bgr(COLOURS[line.role]), round(line.width * _ZOOM) - 1
    cv2.polylines(image, [points], False, colour, width, cv2.LINE_AA, _FRACTION_BITS)


def _write(image: Image, text: Text) -> None:
    scale, weight = text.size * _ZOOM / _FONT_PIXELS, 2
    (width, _), _ = cv2.getTextSize(text.text, _FONT, scale, weight)
    at = round(text.x * _ZOOM - width * _SHARE_BEFORE_ANCHOR[text.anchor]), round(text.y * _ZOOM)
    cv2.putText(image, text.text, at, _FONT, scale, _bgr(COLOURS[text.role]), weight, cv2.LINE_AA)


def _bgr(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour[1:])[::-1])
