"""A closer look at a few frames of each second."""

from dataclasses import dataclass

import cv2
import numpy as np

from scoring.arrays import Image
from scoring.measure.subject.faces import Box, FaceFinder, follow
from scoring.measure.subject.skin import SkinReader
from scoring.read.frame import Frame

# Short enough to fall into every pause of a challenge.
GLIMPSE_SECONDS = 0.42
SKIN_READINGS = 5
BEST_FRAME_SIDE = 960


@dataclass(frozen=True, eq=False)
class Glimpse:
    step: int
    """The index of its frame among the tracked frames."""
    grey: Image
    faces: list[Box]
    brightness: float
    """The grey level, of 255, that the picture's brightest tenth reaches."""
    sharpness: float
    """How much steeper the steepest edges are than after a small blur. 1 is no detail at all."""
    live: float | None
    """The skin network's probability, for the glimpses that it was shown."""


class Glimpser:
    def __init__(self, seconds: float, wants_face: bool) -> None:
        self.glimpses: list[Glimpse] = []
        self._finder = FaceFinder() if wants_face else None
        self.skin = self._finder and SkinReader.installed(self._finder)
        self._skin_gap = seconds / SKIN_READINGS
        self._next_glimpse = self._next_reading = -np.inf
        self._best: tuple[tuple[bool, float], Frame] | None = None
        self._detected_index: int | None = None

    def add(self, step: int, frame: Frame, grey: Image) -> None:
        if frame.time < self._next_glimpse:
            return
        self._next_glimpse = frame.time + GLIMPSE_SECONDS
        faces = self._faces(grey)
        live = None
        if self.skin and faces and frame.time >= self._next_reading:
            self._next_reading = frame.time + self._skin_gap
            live = self.skin.live_probability(frame.colour(640))
        brightness = float(np.percentile(grey[::4, ::4], 90))
        self.glimpses.append(Glimpse(step, grey, faces, brightness, _sharpness(grey), live))
        merit = bool(faces), _merit(grey, faces)
        if self._best is None or merit > self._best[0]:
            self._best = merit, frame

    def _faces(self, grey: Image) -> list[Box]:
        if self._finder is None:
            return []
        # Detection costs twenty times what following does, so it skips every other glimpse.
        was_detected = bool(self.glimpses) and self.glimpses[-1] is self._detected()
        if was_detected and (followed := self._followed(grey)):
            return followed
        if faces := self._finder.find(grey):
            self._detected_index = len(self.glimpses)
            return faces
        return self._followed(grey)

    def _detected(self) -> Glimpse | None:
        return None if self._detected_index is None else self.glimpses[self._detected_index]

    def _followed(self, grey: Image) -> list[Box]:
        last = self._detected()
        face = last and follow(last.faces[0], last.grey, grey)
        return [face, *last.faces[1:]] if last and face else []

    def best_frame(self) -> bytes | None:
        """As a JPEG. None where a face was wanted and never seen."""
        if self._best is None or (self._finder and not self._best[0][0]):
            return None
        picture = self._best[1].colour(BEST_FRAME_SIDE)
        return cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, 90])[1].tobytes()


def _sharpness(grey: Image) -> float:
    return _steepest(grey) / (_steepest(cv2.GaussianBlur(grey, (7, 7), 1.5)) + 1e-6)


def _steepest(grey: Image) -> float:
    across, down = cv2.spatialGradient(grey)
    slopes = (np.abs(across[::2, ::2]) + np.abs(down[::2, ::2])).ravel()
    rank = len(slopes) * 199 // 200
    return float(np.partition(slopes, rank)[rank:].mean())


def _merit(grey: Image, faces: list[Box]) -> float:
    """Fine detail in the subject. A face also counts for more the more it faces the camera."""
    if not faces:
        return float(cv2.Laplacian(grey, cv2.CV_16S).std())
    face = faces[0]
    size = max(round(face.height * 0.6), 2)
    patch = cv2.getRectSubPix(grey, (size, size), (face.centre.real, face.centre.imag))
    coarse = cv2.GaussianBlur(patch, (0, 0), 2)
    symmetry = float(cv2.matchTemplate(coarse, cv2.flip(coarse, 1), cv2.TM_CCOEFF_NORMED)[0, 0])
    return float(cv2.Laplacian(patch, cv2.CV_16S).std()) * (2 + symmetry)
