"""A drawn head with the relief of a real one. Millimetres, with the eyes at y = 0."""

from dataclasses import dataclass

import numpy as np

from benchmarks.simulator.geometry import Array
from benchmarks.simulator.sketch import Sketch, soft

SKIN_TONES = np.array([(166, 186, 220), (138, 170, 214), (112, 150, 202), (78, 108, 158)])
HAIR = [(30, 28, 32), (34, 44, 66), (44, 68, 106), (78, 128, 168), (40, 66, 132), (140, 140, 146)]
IRISES = [(30, 48, 84), (26, 34, 52), (128, 100, 66), (62, 96, 78)]


@dataclass(frozen=True)
class Looks:
    skin: Array
    hair: Array
    lamp: Array


def draw_looks(rng: np.random.Generator) -> Looks:
    tone = rng.uniform(0, len(SKIN_TONES) - 1)
    skin = np.array([np.interp(tone, range(len(SKIN_TONES)), part) for part in SKIN_TONES.T])
    hair = HAIR[rng.integers(len(HAIR) if tone < 1.5 else 2)]
    lamp = np.array([rng.uniform(-0.5, 0.5), rng.uniform(0.25, 0.55), 1])
    return Looks(skin, np.array(hair), lamp / np.linalg.norm(lamp))


def draw_head(looks: Looks, rng: np.random.Generator) -> tuple[Sketch, Array, Array]:
    """The painted head, its outline, and its height above the plane through the ears."""
    art = Sketch(220, 290, 1.4, rng)
    half, chin = rng.uniform(69, 76), rng.uniform(106, 116)
    eye, nose, mouth = rng.uniform(30, 33), -rng.uniform(36, 41), -chin * rng.uniform(0.58, 0.61)
    jaw = 1 - rng.uniform(0.04, 0.16) * np.clip(-art.y / chin, 0, 1) ** 2
    radius = (np.abs(art.x / (half * jaw)) ** 2.3 + np.abs(art.y / chin) ** 2.3) ** (1 / 2.3)
    face = soft((1 - radius) * half, 1.2)
    relief = (
        art.blur(78 * np.sqrt(np.maximum(1 - radius**2.6, 0)), 3)
        + rng.uniform(13, 18) * art.bump(0, nose + 7, 10, 10)
        + 12 * art.bump(0, nose + 22, 7.5, 21)
        + 6 * art.bump(13, nose + 3, 6, 6)
        + 4 * art.bump(eye - 4, 18, 24, 8)
        - 9 * art.bump(eye - 3, 2, 18, 12)
        + 5 * art.bump(42, -30, 20, 18)
        + 6 * art.bump(0, mouth, 24, 12)
        + 8 * art.bump(0, 18 - chin, 22, 13)
    )

    ears = art.oval(half + 1, -12, 10, 25)
    art.colour[:] = looks.skin
    art.shade(1 - 0.3 * art.bump(half + 4, -10, 3.5, 15) * (1 - face))
    art.paint(0.4 * art.bump(43, -32, 19, 15), looks.skin * (0.86, 0.8, 1))
    freckles = soft(art.grain(1.8, 1.8) - 2.1) * rng.uniform(0.04, 0.2)
    art.shade(1 + 0.016 * art.grain(1.2, 1.2) + 0.01 * art.grain(6, 6) - freckles)
    art.shade(1 - 0.22 * art.bump(eye - 2, 3, 19, 11) - 0.18 * art.bump(0, nose - 4, 15, 4))
    art.paint(0.8 * art.oval(8.5, nose - 1, 4.5, 2.2, 2.5), looks.skin * 0.3)
    _draw_mouth(art, looks, mouth)
    art.light(relief, looks.lamp)
    art.shade(1 + 0.12 * art.bump(0, 42, 40, 22) + 0.12 * art.bump(0, nose + 16, 6, 22))
    _draw_eyes(art, looks, eye)
    hair = _draw_hair(art, looks, half, face)
    return art, np.maximum(np.maximum(face, ears), hair), art.blur(relief, 2)


def _draw_eyes(art: Sketch, looks: Looks, eye: float) -> None:
    rng = art.rng
    along = (np.abs(art.x) - eye) / 14.5
    arch = 1 - along**2
    upper, lower = rng.uniform(5, 6.2) * arch + 0.8 * along, -4 * arch + 0.8 * along
    opening = soft(np.minimum(upper - art.y, art.y - lower), 0.8)
    art.paint(opening, (196, 200, 208))
    art.paint(opening * art.oval(eye, 1, 6.3, 6.3), (28, 28, 32))
    art.paint(opening * art.oval(eye, 1, 5.4, 5.4), IRISES[rng.integers(len(IRISES))])
    art.paint(art.oval(eye, 1, 2.6, 2.6), (12, 12, 14))
    art.shade(1 - 0.45 * opening * soft(art.y - upper + 2, 3))
    art.paint(0.9 * soft(1 - np.hypot(np.abs(art.x - 1.8) - eye, art.y - 2.8)), (250, 250, 250))
    within = soft(1.05 - np.abs(along), 0.2)
    art.paint(soft(0.9 - np.abs(art.y - upper)) * within, (24, 24, 32))
    art.shade(1 - 0.22 * soft(0.6 - np.abs(art.y - upper - 3.6), 1.5) * within)
    art.shade(1 - 0.25 * soft(0.5 - np.abs(art.y - lower), 1.2) * within)
    brow = rng.uniform(18, 21) - 2.2 * (along - 0.2) ** 2
    thickness = rng.uniform(2.2, 3.3) - 0.7 * along
    hairs = soft(thickness - np.abs(art.y - brow) + 0.4 * art.grain(2, 0.8), 1.8)
    art.paint(0.9 * hairs * soft(1.4 - np.abs(along - 0.15), 0.3), np.minimum(looks.hair, 90) * 0.8)


def _draw_mouth(art: Sketch, looks: Looks, level: float) -> None:
    rng = art.rng
    wide, smile, full = rng.uniform(24, 28), rng.uniform(3, 5.5), rng.uniform(0.85, 1.2)
    along = art.x / wide
    above = art.y - level - smile * np.minimum(along**2, 1.5)
    upper = full * (6 * (1 - along**2) - 1.4 * np.exp(-np.minimum((art.x / 4) ** 2, 30)))
    lower = full * 9 * (1 - along**2)
    lips = soft(np.minimum(upper - above, above + lower), 1.5)
    art.paint(lips, looks.skin * (0.68, 0.58, 0.84))
    art.shade(1 + lips * (0.04 * art.grain(1, 5) + 0.2 * art.bump(0, level - 4.5, 11, 2.5)))
    art.paint(soft(0.6 - np.abs(above), 1.4) * soft(1.06 - np.abs(along), 0.15), looks.skin * 0.3)
    art.shade(1 - 0.13 * art.bump(0, level - 14, 16, 4))


def _draw_hair(art: Sketch, looks: Looks, half: float, face: Array) -> Array:
    rng = art.rng
    long, parting = bool(rng.integers(2)), rng.uniform(-35, 35)
    mass = art.oval(0, 36, half + 10, 92, 2) * soft(art.y - 6, 8)
    if long:
        mass = np.maximum(mass, art.oval(0, -8, half + 21, 128, 2) * soft(art.y + 100, 5))
    strands = art.grain(1.1, 22)
    line = rng.uniform(66, 76) - 62 * (np.abs(art.x) / half) ** 4 - 0.2 * np.abs(art.x - parting)
    hair = mass * (1 - face * soft(line - art.y + 1.2 * strands, 2.5))
    art.shade(1 - 0.35 * art.blur(hair, 3))
    sheen = 0.85 + 0.13 * strands + 0.08 * art.grain(6, 50) + 0.55 * art.bump(25, 92, 45, 16)
    art.paint(
        np.maximum(hair, 1 - np.maximum(face, art.oval(half + 1, -12, 12, 27))),
        sheen[..., None] * looks.hair,
    )
    return np.asarray(hair)
