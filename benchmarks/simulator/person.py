"""A person before a wall, for the front camera."""

import numpy as np

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import Array
from benchmarks.simulator.hand import Hold
from benchmarks.simulator.head import Looks, draw_head, draw_looks
from benchmarks.simulator.mask import Mask, draw_mask
from benchmarks.simulator.posture import Posture
from benchmarks.simulator.room import paint_wall
from benchmarks.simulator.sketch import Sketch, soft
from benchmarks.simulator.surface import Surface, fixed, mirrored, paint_surface

# From the point between the eyes and the middle of the skull at which the camera aims.
HEAD = np.array([0, 0.005, -0.05])
TORSO = np.array([0, -0.348, -0.09])


def person_scene(
    times: Array, given: Conditions, hold: Hold, rng: np.random.Generator
) -> list[Surface]:
    looks = draw_looks(rng)
    posture = Posture(times, given, hold, rng)
    head, outline, relief = draw_head(looks, rng)
    torso, torso_outline, torso_relief = _draw_torso(looks, rng)
    density = 1.1 * given.focal / (given.distance + given.wall_gap)
    place = fixed([0, given.wall_gap * np.tan(np.radians(given.tilt)), -given.wall_gap])
    wall = paint_surface(paint_wall((1400, 1400), given.plain_wall, rng), density, place)
    if given.mask:
        _put_on(draw_mask(rng), head)
    return [
        mirrored(wall, 1100, 600),
        paint_surface(
            torso.colour,
            torso.per_mm * 1000,
            posture.torso(TORSO),
            torso_outline,
            torso_relief / 1000,
        ),
        paint_surface(
            head.colour,
            head.per_mm * 1000,
            posture.head(HEAD),
            outline,
            relief * given.relief / 1000,
        ),
    ]


def _put_on(mask: Mask, head: Sketch) -> None:
    along = np.linspace(-1, 1, 15)
    top = np.column_stack([72 * along, 26 - 14 * np.exp(-((along / 0.3) ** 2))])
    bottom = np.column_stack([66 * along, 116 - 52 * np.abs(along) ** 2.5])
    middle = np.array(head.shape[::-1]) / 2
    mask.paint(head.colour, middle + top * head.per_mm, middle + bottom * head.per_mm)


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
