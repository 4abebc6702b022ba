"""Is the mouth, with or without the nose, hidden behind something?

The mesh places lips on any face, a masked one too. But when the picture is bent a little, lips that
it sees move with their pixels, and lips that it guesses stay where the rest of the face puts them.
So this needs no idea of what skin, hair or cloth looks like.
"""

from dataclasses import replace

import cv2
import numpy as np

from scoring.arrays import Floats, Image
from scoring.measure.subject.faces import Box
from scoring.measure.subject.light import LEAST_DETAIL, detail
from scoring.measure.subject.mesh import Mesh

# Bare faces read about 0.1, painted beards 0.3 and painted masks over 0.9.
COVERED_ABOVE = 0.8

_LIPS, _CORNERS = [13, 14, 82, 87, 312, 317], [61, 291]
_NOSE, _EYES = [1, 2, 4, 94, 98, 327], [33, 263]

# The face is bent in an upright square of this side, where its box is this high.
_SIDE, _HEIGHT = 192, 132
_COLUMNS, _ROWS = np.meshgrid(*[np.arange(_SIDE, dtype=np.float32)] * 2)
_MARGIN = (_SIDE - _HEIGHT) / 2
_FACE = Box(_MARGIN, _MARGIN, _HEIGHT, _HEIGHT, landmarks=(0, 1))

# In spans of the eyes: how far pixels move, and how far across and down from a part's middle.
_SHIFT = 0.05
_MOUTH_REACH, _NOSE_REACH = (0.5, 0.2), (0.3, 0.15)

# The mouth's opening and the face's presence that the mesh seldom exceeds for a covered face.
_WIDEST_GUESS, _SUREST_GUESS = 0.08, 25


def cover(picture: Image, face: Box, mesh: Mesh) -> float:
    """From 0 to 1, for a BGR picture. At 1 the mesh only guesses the lips."""
    if detail(picture, face) < LEAST_DETAIL:
        return 0.0  # The mesh guesses every part of a face that is lost in the dark.
    guessed = _guessed(picture, face, mesh)
    if guessed <= COVERED_ABOVE:
        return guessed
    # A mesh that sits askew follows badly, and the finder underrates a head's tilt.
    level = replace(face, landmarks=tuple(complex(x, y) for x, y, _ in mesh.points[_EYES]))
    return min(guessed, _guessed(picture, level, mesh.reader.read(picture, level)))


def _guessed(picture: Image, face: Box, mesh: Mesh) -> float:
    square, points = _upright(picture, face, mesh)
    span = float(np.linalg.norm(np.subtract(*points[_EYES])))
    lips, nose = points[_LIPS].mean(axis=0), points[_NOSE].mean(axis=0)
    at_mouth = _patch(lips, span * np.add(_MOUTH_REACH, (0, mesh.mouth_opening / 2)))
    at_nose = _patch(nose, span * np.array(_NOSE_REACH))
    half_width = max(np.ptp(points[_CORNERS, 0]) / 2, 1)
    curve = ((_COLUMNS - lips[0]) / half_width).clip(-1.3, 1.3) ** 2

    def followed(bend: Floats, part: list[int], against: list[int]) -> float:
        """How far the mesh moves one part against another, in shifts."""
        down = (_SHIFT * span * bend).astype(np.float32)
        one_way, other_way = (
            mesh.reader.read(cv2.remap(square, _COLUMNS, rows, cv2.INTER_LINEAR), _FACE).points
            for rows in (_ROWS - down, _ROWS + down)
        )
        moved = (one_way - other_way)[:, 1] / 2
        return float((moved[part].mean() - moved[against].mean()) / (_SHIFT * span))

    # Each bend moves two parts against each other, which no nod of a guessed face can mimic.
    longer_lip = followed(at_mouth - 0.6 * at_nose, _LIPS, _NOSE) / 1.55
    smile = followed(at_mouth * (1 - at_nose) * curve, _CORNERS, _LIPS)
    return float(np.clip(1 - longer_lip - smile - _unlike_a_guess(mesh), 0, 1))


def _unlike_a_guess(mesh: Mesh) -> float:
    """A gape or a grin follows badly, at the limit of what the mesh can shape, and needs this."""
    wider = max(mesh.mouth_opening - _WIDEST_GUESS, 0)
    surer = max(mesh.presence - _SUREST_GUESS, 0)
    # A print on a mask can look open, and a bare nose can make it sure, but hardly both at once.
    return 1.5 * wider + 0.025 * surer + wider * surer


def _upright(picture: Image, face: Box, mesh: Mesh) -> tuple[Image, Floats]:
    """The face's square, brought to one brightness, and the mesh's points in it."""
    left_eye, right_eye = face.landmarks[:2]
    centre = face.centre.real, face.centre.imag
    roll = float(np.angle(right_eye - left_eye, deg=True))
    to_square = cv2.getRotationMatrix2D(centre, roll, _HEIGHT / face.height)
    to_square[:, 2] += _SIDE / 2 - np.array(centre)
    square = cv2.warpAffine(picture, to_square, (_SIDE, _SIDE))
    brightest = float(np.percentile(square[50:150:3, 60:132:3], 98))
    square = cv2.convertScaleAbs(square, alpha=200 / max(brightest, 10))
    return square, mesh.points[:, :2] @ to_square[:, :2].T + to_square[:, 2]


def _patch(centre: Floats, reach: Floats) -> Floats:
    """1 at the centre, and fading to nothing a little beyond the reach."""
    x, y, across, down = map(float, (*centre, *reach))
    distance = ((_COLUMNS - x) / across) ** 2 + ((_ROWS - y) / down) ** 2
    return np.exp(-(np.minimum(distance, 4) ** 2))
