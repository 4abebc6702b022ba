"""Paints walls and floors."""

import cv2
import numpy as np

from benchmarks.simulator.geometry import Array
from benchmarks.simulator.surface import grain

PALETTE = np.array(
    [
        (96, 70, 44),
        (140, 132, 62),
        (92, 178, 226),
        (84, 108, 204),
        (110, 146, 112),
        (168, 190, 220),
        (190, 160, 120),
        (70, 62, 110),
    ]
)
BAY = 175  # texels of wall for each thing on it


def paint_wall(shape: tuple[int, int], plain: bool, rng: np.random.Generator) -> Array:
    """Plaster, with pictures and bookshelves unless it is plain."""
    tint = rng.uniform(180, 210) + rng.uniform(-14, 14, 3)
    wall = _tinted(1 + 0.025 * grain(rng, shape, 350, 350) + 0.006 * grain(rng, shape, 3, 3), tint)
    if plain:
        return wall
    for top in range(0, shape[0] - BAY + 1, BAY):
        for left in range(int(rng.integers(BAY // 2)), shape[1] - BAY + 1, BAY):
            width, height = rng.integers(int(BAY * 0.45), int(BAY * 0.85), 2)
            x, y = left + rng.integers(BAY - width - 4), top + rng.integers(BAY - height - 4)
            pick = rng.random()
            if pick < 0.6:
                wall[y + 4 : y + height + 4, x + 3 : x + width + 3] = tint * 0.8
                _paint_picture(wall[y : y + height, x : x + width], rng)
            elif pick < 0.9:
                _paint_shelf(wall[y : y + height, x : x + width], rng)
    return cv2.GaussianBlur(wall, (3, 3), 0.7)


def paint_floor(shape: tuple[int, int], rng: np.random.Generator) -> Array:
    """Wooden boards."""
    shade = 1 + 0.06 * grain(rng, shape, 4, 60) + 0.025 * grain(rng, shape, 4, 4)
    board = int(rng.integers(45, 80))
    for left in range(0, shape[1], board):
        shade[:, left : left + 2] *= 0.65
        for top in range(-int(rng.integers(400)), shape[0], 400):
            shade[max(top, 0) : top + 400, left : left + board] *= rng.uniform(0.88, 1.1)
    floor = _tinted(shade, np.array([95, 135, 175]) * rng.uniform(0.65, 1.1))
    return cv2.GaussianBlur(floor, (5, 5), 1)


def _tinted(shade: Array, bgr: Array) -> Array:
    return cv2.merge([cv2.convertScaleAbs(shade, alpha=float(level)) for level in bgr])


def _colour(rng: np.random.Generator) -> list[float]:
    return list(rng.choice(PALETTE) * rng.uniform(0.8, 1.1))


def _paint_picture(area: Array, rng: np.random.Generator) -> None:
    area[:] = rng.choice([(46, 46, 52), (70, 104, 146)])
    area[4:-4, 4:-4] = (226, 232, 234)
    canvas = area[12:-12, 12:-12].copy()
    canvas[:] = _colour(rng)
    size = canvas.shape[1::-1]
    for _ in range(7):
        corners = rng.integers(0, size, (3, 2), np.int32)
        if rng.random() < 0.4:
            radius = int(rng.integers(6, 20))
            cv2.circle(canvas, corners[0].tolist(), radius, _colour(rng), -1, cv2.LINE_AA)
        else:
            cv2.fillPoly(canvas, [corners], _colour(rng), cv2.LINE_AA)
    area[12:-12, 12:-12] = canvas


def _paint_shelf(area: Array, rng: np.random.Generator) -> None:
    area[-6:] = (62, 92, 132)
    left = 4
    while left < area.shape[1] - 18:
        thick, tall = int(rng.integers(7, 15)), int(rng.integers(44, 72))
        area[-tall:-6, left : left + thick] = _colour(rng)
        area[8 - tall : 12 - tall, left + 2 : left + thick - 2] = (214, 222, 226)
        left += thick + 1
