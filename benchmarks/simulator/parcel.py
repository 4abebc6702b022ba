"""A parcel on a floor before a wall, for the rear camera."""

import cv2
import numpy as np

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import Array, rotation
from benchmarks.simulator.room import paint_floor, paint_wall
from benchmarks.simulator.surface import Surface, fixed, grain, paint_surface

FACING_UP = rotation([-np.pi / 2, 0, 0])
FLOOR_TEXELS = (1100, 2200)
INK = (40, 40, 44)


def parcel_scene(times: Array, given: Conditions, rng: np.random.Generator) -> list[Surface]:
    """Nothing here moves, so `times` is unused."""
    size = rng.uniform((0.24, 0.16, 0.18), (0.36, 0.28, 0.28))
    yaw = rng.uniform(0.25, 0.7) * rng.choice([-1, 1])
    ground = -size[1] / 2
    density = 0.9 * given.focal / (given.distance + given.wall_gap)
    wall = paint_wall((700, 2100), given.plain_wall, rng)
    wall[-30:], wall[-33:-30] = (228, 230, 232), (150, 152, 156)
    placement = fixed([0, ground + (len(wall) / 2 - 1) / density, -given.wall_gap])
    return [
        paint_surface(wall, density, placement, np.ones(wall.shape[:2], np.float32)),
        _floor(size, yaw, given, rng),
        *_box(size, yaw, 1.1 * given.focal / given.distance, rng),
    ]


def _floor(size: Array, yaw: float, given: Conditions, rng: np.random.Generator) -> Surface:
    rows, columns = FLOOR_TEXELS
    density = rows / (given.wall_gap + given.distance + 0.2)
    floor = paint_floor(FLOOR_TEXELS, rng)
    shadow = np.full((rows // 10, columns // 10, 3), 255, np.uint8)
    centre = (columns / 20, given.wall_gap * density / 10)
    footprint = cv2.boxPoints((centre, (size[[0, 2]] * density * 0.115).tolist(), -np.degrees(yaw)))
    cv2.fillPoly(shadow, [footprint.round().astype(np.int32)], (120, 120, 120))
    shade = cv2.resize(cv2.GaussianBlur(shadow, (0, 0), 1.5), (columns, rows))
    placement = fixed([0, -size[1] / 2, rows / 2 / density - given.wall_gap], FACING_UP)
    floor = cv2.multiply(floor, shade, scale=1 / 255)
    return paint_surface(floor, density, placement, np.ones(FLOOR_TEXELS, np.float32))


def _box(size: Array, yaw: float, density: float, rng: np.random.Generator) -> list[Surface]:
    card = np.array([104, 150, 192]) * rng.uniform(0.85, 1.1)
    turned = rotation([0, yaw, 0])
    sides = [
        (rotation([0, -np.pi / 2, 0]), 0.72),
        (rotation([0, np.pi / 2, 0]), 0.72),
        (np.eye(3), 0.9),
        (FACING_UP, 1.08),
    ]
    surfaces = []
    for axes, brightness in sides:
        width, height, depth = np.abs(axes.T @ size)
        # Two texels too large, so that no seam opens between sides.
        shape = (round(height * density) + 2, round(width * density) + 2)
        placement = fixed(turned @ axes[:, 2] * depth / 2, turned @ axes)
        side = _cardboard(shape, card, rng) * brightness
        surfaces.append(paint_surface(side, density, placement, np.ones(shape)))
    return surfaces


def _cardboard(shape: tuple[int, int], card: Array, rng: np.random.Generator) -> Array:
    rows, columns = shape
    fibres = 1 + 0.025 * grain(rng, shape, 2, 8) + 0.02 * grain(rng, shape, 25, 25)
    side = (fibres[..., None] * card).clip(0, 255).astype(np.uint8)
    side[rows // 8 : rows // 4] = card * 0.8
    top, left = int(rows * rng.uniform(0.3, 0.45)), int(columns * rng.uniform(0.08, 0.35))
    label = side[top : top + rows // 2, left : left + columns * 3 // 5]
    label[:] = 228
    for x in range(6, label.shape[1] - 8, 4):
        label[label.shape[0] // 2 : -5, x : x + rng.integers(4)] = INK
    number = str(rng.integers(10**5, 10**6))
    origin = (5, label.shape[0] // 3)
    cv2.putText(label, number, origin, cv2.FONT_HERSHEY_SIMPLEX, columns / 300, INK, 1, cv2.LINE_AA)
    return cv2.GaussianBlur(side, (3, 3), 0.6)
