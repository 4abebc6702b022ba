"""A person before a wall, for the front camera."""

import cv2
import numpy as np

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import Array, Track, rotation, wobble
from benchmarks.simulator.head import Looks, draw_head, draw_looks
from benchmarks.simulator.room import paint_wall
from benchmarks.simulator.sketch import Sketch, soft
from benchmarks.simulator.surface import Surface, fixed, paint_surface

# From the point between the eyes and the middle of the skull at which the camera aims.
HEAD = np.array([0, 0.005, -0.05])
NECK = np.array([0, -0.1, -0.06])
TORSO = np.array([0, -0.348, -0.09])


def person_scene(times: Array, given: Conditions, rng: np.random.Generator) -> list[Surface]:
    looks, tilt, sway = draw_looks(rng), np.radians(given.tilt), np.radians(given.sway)
    lean = wobble(rng, len(times), 0.1, 0.5) * sway * 0.15
    nod = wobble(rng, len(times), 0.12, 0.8) * sway * (0.8, 1, 0.5)

    def about_neck(centre: Array, turn: Array) -> Track:
        orientation = rotation(turn)
        return Track(orientation, lean + NECK + orientation @ (centre - NECK))

    # People bow their head most of the way towards a phone held low.
    bow = np.array([tilt, 0, 0])
    head, outline, relief = draw_head(looks, rng)
    torso, torso_outline, torso_relief = _draw_torso(looks, rng)
    density = 1.1 * given.focal / (given.distance + given.wall_gap)
    wall = paint_wall((1400, 1400), given.plain_wall, rng)
    # Mirroring once here is much quicker than mirroring in every frame.
    wall = cv2.copyMakeBorder(wall, 1100, 1100, 600, 600, cv2.BORDER_REFLECT)
    return [
        paint_surface(wall, density, fixed([0, given.wall_gap * np.tan(tilt), -given.wall_gap])),
        paint_surface(
            torso.colour,
            torso.per_mm * 1000,
            about_neck(TORSO, nod * 0.15 + bow * 0.4),
            torso_outline,
            torso_relief / 1000,
        ),
        paint_surface(
            head.colour,
            head.per_mm * 1000,
            about_neck(HEAD, nod + bow * 0.8),
            outline,
            relief * given.relief / 1000,
        ),
    ]


def _draw_torso(looks: Looks, rng: np.random.Generator) -> tuple[Sketch, Array, Array]:
    art = Sketch(500, 640, 0.9, rng)
    side, neck, shoulders = np.abs(art.x), rng.uniform(42, 49), rng.uniform(205, 235)
    top = 232 - 0.26 * side - 70 * (side / shoulders) ** 8
    body = soft(np.minimum(top - art.y, (shoulders - side) * 2), 2.5)
    throat = soft(neck + 22 * np.exp(-np.maximum(art.y - 210, 0) / 14) - side) * (art.y > 190)
    chest = 85 * np.sqrt(np.clip((top - art.y) / 170, 0, 1) * soft(1 - (side / shoulders) ** 2, 2))
    column = 0.9 * np.sqrt(np.maximum(neck**2 - side**2, 0))
    relief = art.blur(np.maximum(chest, column), 7)

    art.colour[:] = looks.skin * 0.92
    art.shade(1 - 0.3 * art.bump(0, 250, 70, 34) + 0.015 * art.grain(2, 2))
    collar = art.oval(0, 232, neck + 22, 60)
    shirt = soft(top + 4 - art.y) * (1 - art.oval(0, 232, neck + 12, 50))
    stripes = np.sin(art.y / rng.uniform(3, 7)) * rng.choice([0, 0.1])
    cloth = 1 + 0.04 * art.grain(1.6, 1.6) + 0.04 * art.grain(18, 70) + stripes - 0.2 * collar
    art.paint(shirt, cloth[..., None] * rng.uniform((70, 60, 40), (180, 150, 150)))
    art.light(relief, looks.lamp)
    return art, np.maximum(body, throat), relief
