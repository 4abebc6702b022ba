"""The best view of the subject from each part of a capture, and what the networks see in it."""

from dataclasses import dataclass

import cv2
import numpy as np

from scoring.arrays import Floats, Image
from scoring.measure.subject.cover import COVERED_ABOVE, cover
from scoring.measure.subject.faces import Box, FaceFinder, is_whole
from scoring.measure.subject.mesh import Mesh, MeshReader
from scoring.measure.subject.skin import SkinReader
from scoring.measure.subject.templates import TemplateReader
from scoring.networks import FACE_FINDER, FACE_MESH, FACE_TEMPLATES
from scoring.read.frame import Frame

TEMPLATE_NETWORKS = (FACE_FINDER, FACE_MESH, FACE_TEMPLATES)

PARTS = 8
BEST_FRAME_SIDE = 960

# Over the span of the eyes. An eye that is open less is blinking.
_OPEN_EYE = 0.07


@dataclass(frozen=True, eq=False)
class Portrait:
    """A reading is None where its network is missing or the view does not allow it."""

    part: int
    """Which part of the capture it is from."""
    live: float | None = None
    """The skin network's probability."""
    cover: float | None = None
    template: Floats | None = None

    @property
    def is_covered(self) -> bool:
        return self.cover is not None and self.cover > COVERED_ABOVE


class Portraitist:
    def __init__(self, seconds: float, finder: FaceFinder | None) -> None:
        self._part_seconds = max(seconds, 1) / PARTS
        self._finder = finder if finder and finder.uses_network else None
        self._wants_face = finder is not None
        self._mesh = self._finder and MeshReader.installed()
        self._best: dict[int, tuple[float, Frame]] = {}

    def offer(self, frame: Frame, grey: Image, faces: list[Box]) -> None:
        if self._wants_face and not faces:
            return
        merit = self._merit(grey, faces[0]) if faces else _detail(grey)
        part = int(np.clip(frame.time / self._part_seconds, 0, PARTS - 1))
        if part not in self._best or merit > self._best[part][0]:
            self._best[part] = merit, frame

    def finish(self) -> tuple[list[Portrait], bytes | None]:
        """The portraits and the best of them as a JPEG. None where no wanted face was seen."""
        if not self._best:
            return [], None
        portraits = self._read({part: frame for part, (_, frame) in self._best.items()})

        def rank(portrait: Portrait) -> tuple[bool, bool, float]:
            # Only a face with a template has been compared with the others.
            is_compared = portrait.template is not None
            return is_compared, not portrait.is_covered, self._best[portrait.part][0]

        picture = self._best[max(portraits, key=rank).part][1].colour(BEST_FRAME_SIDE)
        return portraits, cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, 90])[1].tobytes()

    def _read(self, frames: dict[int, Frame]) -> list[Portrait]:
        if self._finder is None:
            return [Portrait(part) for part in frames]
        finder, skin = self._finder, SkinReader.installed()
        templates = self._mesh and TemplateReader.installed()

        def read(part: int, picture: Image) -> Portrait:
            if not (faces := finder.find(picture, short_side=240)):
                return Portrait(part)
            face = faces[0]
            live = skin.live_probability(picture, face) if skin else None
            mesh = self._mesh and self._mesh.read(picture, face)
            if not mesh or not mesh.is_frontal or not is_whole(picture, face):
                return Portrait(part, live)
            template = templates.read(picture, face) if templates else None
            return Portrait(part, live, cover(picture, face, mesh), template)

        return [read(part, frame.colour(640)) for part, frame in frames.items()]

    def _merit(self, grey: Image, face: Box) -> float:
        """Fine detail, which needs both focus and light, in a face that looks at the camera."""
        size = max(round(face.height * 0.6), 2)
        patch = cv2.getRectSubPix(grey, (size, size), (face.centre.real, face.centre.imag))
        merit = _detail(patch) * float((patch < 250).mean()) ** 4
        if self._mesh and face.landmarks:
            mesh = self._mesh.read(cv2.cvtColor(grey, cv2.COLOR_GRAY2BGR), face)
            return merit * _composure(mesh) * (1 if is_whole(grey, face) else 0.1)
        coarse = cv2.GaussianBlur(patch, (0, 0), 2)
        symmetry = cv2.matchTemplate(coarse, cv2.flip(coarse, 1), cv2.TM_CCOEFF_NORMED)[0, 0]
        return merit * (2 + float(symmetry)) / 10


def _detail(grey: Image) -> float:
    # Blurred a little first, or a dark frame's noise would count as detail.
    return float(cv2.Laplacian(cv2.GaussianBlur(grey, (3, 3), 0), cv2.CV_16S).std())


def _composure(mesh: Mesh) -> float:
    """1 for a frontal face with open eyes and a closed mouth."""
    frontal = 1 / (1 + (np.hypot(*mesh.pose) / 15) ** 2)
    return float(frontal * min(mesh.eye_opening / _OPEN_EYE, 1) / (1 + 3 * mesh.mouth_opening))
