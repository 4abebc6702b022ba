"""Live advice on how a face sits in the picture, from the engine's own finder and thresholds.

The web process imports this, so it must not load FFmpeg.
"""

import threading
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from pathlib import Path

import cv2

from scoring import networks
from scoring.arrays import Image
from scoring.measure.subject import light
from scoring.measure.subject.cover import COVERED_ABOVE, cover
from scoring.measure.subject.faces import SMALLEST_FACE, Box, FaceFinder, has_rival, is_whole
from scoring.measure.subject.mesh import MeshReader

# Shares of the picture. A face that is larger, or further from the middle, leaves it in a move.
_LARGEST_FACE = 0.9
_FURTHEST_OFF_CENTRE = 0.3

# Where this share of the picture is burnt out, the camera has darkened the rest for its sake.
_GLARE = 0.1
_LEAST_DETAIL_IN_GLARE = 28
# A room as bright as this is not what needs more light.
_BRIGHT_ROOM = 160

# OpenCV's networks and cascades keep their working state in themselves.
_one_at_a_time = threading.Lock()


class Advice(StrEnum):
    NO_FACE = "no_face"
    TOO_NEAR = "too_near"
    TOO_FAR = "too_far"
    OFF_CENTRE = "off_centre"
    TOO_DARK = "too_dark"
    BACKLIT = "backlit"
    COVERED = "covered"
    MANY_FACES = "many_faces"


@dataclass(frozen=True)
class Framing:
    advice: Advice | None
    face: Box | None = None
    pose: tuple[float, float] | None = None
    """The head's yaw and pitch, as `Mesh.pose` gives them. None without the networks."""


def assess(picture: Image) -> Framing:
    """The one thing most worth changing in a BGR picture. Any thread may call it.

    240 pixels on the shorter side are best, and 120 the fewest that work.
    """
    grey = cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY)
    with _one_at_a_time:
        finder, reader = _readers()
        faces = _faces(finder, picture, grey)
        advice = _advice(grey, faces)
        if not faces or reader is None:
            return Framing(advice, faces[0] if faces else None)
        face = faces[0]
        mesh = reader.read(picture, face)
        if advice is None and mesh.is_frontal and cover(picture, face, mesh) > COVERED_ABOVE:
            advice = Advice.COVERED
    return Framing(advice, face, mesh.pose)


def _faces(finder: FaceFinder, picture: Image, grey: Image) -> list[Box]:
    """As the engine finds them, or else by a closer look, which finds far and masked ones."""
    if faces := finder.find(grey):
        return faces
    closer, short_side = (picture, 240) if finder.uses_network else (grey, 160)
    return finder.find(closer, short_side, smallest=SMALLEST_FACE / 3)


def _advice(grey: Image, faces: list[Box]) -> Advice | None:
    if light.brightness(grey) < light.LEAST_BRIGHTNESS:
        return Advice.TOO_DARK
    if not faces:
        return Advice.NO_FACE
    if faces[0].height < SMALLEST_FACE * min(grey.shape):
        return Advice.TOO_FAR
    if has_rival(faces):
        return Advice.MANY_FACES
    return _placing(grey, faces[0]) or _lighting(grey, faces[0])


def _placing(grey: Image, face: Box) -> Advice | None:
    height, width = grey.shape
    if max(face.width / width, face.height / height) > _LARGEST_FACE:
        return Advice.TOO_NEAR
    off_centre = max(abs(face.centre.real / width - 0.5), abs(face.centre.imag / height - 0.5))
    if off_centre > _FURTHEST_OFF_CENTRE or not is_whole(grey, face):
        return Advice.OFF_CENTRE
    return None


def _lighting(grey: Image, face: Box) -> Advice | None:
    detail = light.detail(grey, face)
    if light.burnt_out(grey) > _GLARE and detail < _LEAST_DETAIL_IN_GLARE:
        return Advice.BACKLIT
    if detail < light.LEAST_DETAIL:
        return Advice.BACKLIT if light.brightness(grey) > _BRIGHT_ROOM else Advice.TOO_DARK
    return None


def _readers() -> tuple[FaceFinder, MeshReader | None]:
    finder = networks.installed(networks.FACE_FINDER)
    if finder is None:
        # A new one, because the cascade's finder remembers the last face, and that was another's.
        return FaceFinder(), None
    return _loaded(finder, networks.installed(networks.FACE_MESH))


@lru_cache(maxsize=1)
def _loaded(*_files: Path | None) -> tuple[FaceFinder, MeshReader | None]:
    """Loads again when the files differ, as after networks were installed."""
    return FaceFinder(), MeshReader.installed()
