"""A real clip's person before its room, for the front camera."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import Array
from benchmarks.simulator.hand import Hold
from benchmarks.simulator.mask import draw_mask
from benchmarks.simulator.posture import Posture
from benchmarks.simulator.surface import Surface, fixed, mirrored, paint_surface
from benchmarks.simulator.worn import figure
from benchmarks.simulator.worn.player import SMOOTH_FPS, Player
from benchmarks.simulator.worn.study import study

EARS_BEHIND = 0.06  # the point that the phone circles
FARTHEST_OFF_CENTRE = 0.12  # of the frame
WALL_REACH = 1.5  # to each side, over the wall's distance
FINEST_WALL = 1.1  # texels for each pixel of the camera


def framing(clip: Path) -> dict[str, Any]:
    """The face's size and place when the clip is cropped to fill an upright phone, and
    a frame rate that shows each of its frames once."""
    seen = study(clip)
    height, width = seen.shape
    view = min(height, width * 4 / 3) * np.array([3 / 4, 1])
    middle = seen.face[:2].clip(view / 2, (width, height) - view / 2)
    off = ((seen.face[:2] - middle) / view).clip(-FARTHEST_OFF_CENTRE, FARTHEST_OFF_CENTRE)
    return {
        "face_share": float(seen.face[2] / view[1]),
        "off_centre": tuple(off.tolist()),
        "fps": float(seen.fps) if SMOOTH_FPS <= seen.fps <= 30 else 30,
    }


def worn_scene(
    times: Array, given: Conditions, hold: Hold, rng: np.random.Generator
) -> list[Surface]:
    assert given.clip
    posture = Posture(times, given, hold, rng)
    player = Player(given.clip, given, draw_mask(rng) if given.mask else None, rng)
    centre = np.array([0, (figure.ABOVE - figure.BELOW) / 2, -EARS_BEHIND])
    person = Surface(density=player.density, placement=posture.bust(centre), **player(0))
    return [_wall(player, given), replace(person, living=player)]


def _wall(player: Player, given: Conditions) -> Surface:
    """As large behind the face as it is in the clip, and mirrored past the clip's edges."""
    room, away = player.study.room, given.distance + given.wall_gap
    density = player.density * given.distance / away
    scale = min(FINEST_WALL * given.focal / away / density, 1)
    room = cv2.resize(room, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    if given.plain_wall:
        shading = cv2.resize(room, (3, 3), interpolation=cv2.INTER_AREA)
        room = cv2.GaussianBlur(cv2.resize(shading, room.shape[1::-1]), (0, 0), len(room) / 30)
    left, top, right, bottom = player.study.box
    x, y = (np.array([left + right, top + bottom]) / 2 - player.study.face[:2]) / density
    place = fixed([x, given.wall_gap * np.tan(np.radians(given.tilt)) - y, -given.wall_gap])
    reach = WALL_REACH * away * density * scale
    margins = (max(round(reach - side / 2), 0) for side in room.shape[:2])
    return mirrored(paint_surface(room, density * scale, place), *margins)
