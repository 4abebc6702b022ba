"""A closer look at a few frames of each second."""

from dataclasses import dataclass

import cv2
import numpy as np

from scoring.arrays import Image
from scoring.measure.subject.faces import Box, FaceFinder, follow
from scoring.measure.subject.light import brightness
from scoring.measure.subject.portraits import Portraitist
from scoring.read.frame import Frame

# Short enough to fall into every move of a challenge, and every pause.
GLIMPSE_SECONDS = 0.21


@dataclass(frozen=True, eq=False)
class Glimpse:
    step: int
    """The index of its frame among the tracked frames."""
    grey: Image
    faces: list[Box]
    brightness: float
    sharpness: float
    """How much steeper the steepest edges are than after a small blur. 1 is no detail at all."""


class Glimpser:
    def __init__(self, seconds: float, wants_face: bool) -> None:
        self.glimpses: list[Glimpse] = []
        self._finder = FaceFinder() if wants_face else None
        self.portraitist = Portraitist(seconds, self._finder)
        self._next_glimpse = -np.inf
        self._detected: Glimpse | None = None

    def add(self, step: int, frame: Frame, grey: Image) -> None:
        if frame.time < self._next_glimpse:
            return
        self._next_glimpse = frame.time + GLIMPSE_SECONDS
        faces, is_detected = self._faces(frame, grey)
        self.glimpses.append(Glimpse(step, grey, faces, brightness(grey), _sharpness(grey)))
        if is_detected:
            self._detected = self.glimpses[-1]
        if len(self.glimpses) % 2:
            self.portraitist.offer(frame, grey, faces)

    def _faces(self, frame: Frame, grey: Image) -> tuple[list[Box], bool]:
        """And whether they were detected, rather than followed from an earlier glimpse."""
        if self._finder is None:
            return [], False
        # The cascade costs twenty times what following does, so it looks at one glimpse in four.
        is_fresh = self._detected in self.glimpses[-3:]
        if is_fresh and not self._finder.uses_network and (followed := self._followed(grey)):
            return followed, False
        if faces := self._finder.find(grey):
            return faces, True
        # A masked face needs colour and more pixels.
        if self._finder.uses_network:
            colour = frame.colour(480)
            if faces := self._finder.find(colour, short_side=240):
                return [face.scaled(len(grey) / len(colour)) for face in faces], True
        return self._followed(grey), False

    def _followed(self, grey: Image) -> list[Box]:
        last = self._detected
        face = last and follow(last.faces[0], last.grey, grey)
        return [face, *last.faces[1:]] if last and face else []


def _sharpness(grey: Image) -> float:
    return _steepest(grey) / (_steepest(cv2.GaussianBlur(grey, (7, 7), 1.5)) + 1e-6)


def _steepest(grey: Image) -> float:
    across, down = cv2.spatialGradient(grey)
    slopes = (np.abs(across[::2, ::2]) + np.abs(down[::2, ::2])).ravel()
    rank = len(slopes) * 199 // 200
    return float(np.partition(slopes, rank)[rank:].mean())
