"""Live advice on how a face sits in the picture, from the engine's own finder and thresholds."""

import threading
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

import cv2

from scoring.arrays import Image
from scoring.measure.subject.cover import COVERED_ABOVE, cover
from scoring.measure.subject.faces import Box, FaceFinder
from scoring.measure.subject.mesh import MeshReader

# OpenCV's networks keep their input and output in themselves.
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
    """For a BGR picture of 240 pixels on its shorter side. Any thread may call it."""
    with _one_at_a_time:
        finder, reader = _readers()
        faces = finder.find(cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY))
        if not faces:
            return Framing(Advice.NO_FACE)
        face = faces[0]
        if reader is None or not face.landmarks:
            return Framing(None, face)
        mesh = reader.read(picture, face)
        is_covered = cover(picture, face, mesh) > COVERED_ABOVE
    return Framing(Advice.COVERED if is_covered else None, face, mesh.pose)


@cache
def _readers() -> tuple[FaceFinder, MeshReader | None]:
    return FaceFinder(), MeshReader.installed()
