"""Places 468 points on a face, in three dimensions, with MediaPipe's Face Mesh."""

from dataclasses import dataclass

import cv2
import numpy as np

from scoring import networks
from scoring.arrays import Floats, Image
from scoring.measure.subject.faces import Box

_SIDE = 192
# The network was trained on an upright square of this many face heights.
_CONTEXT = 1.45
# Mirrored pairs: the eyes' outer corners, the temples and the jaw.
_LEFT, _RIGHT = [33, 234, 58], [263, 454, 288]
_FOREHEAD, _CHIN = 10, 152

# Degrees. Nearer to profile, a person's template is no more like their own than a stranger's.
FRONTAL_WITHIN = 30


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Floats
    """468 rows of x, y and z in the picture's pixels. z grows away from the camera."""
    presence: float
    """The network's logit that it was shown a face."""
    reader: "MeshReader"
    """What read it, for those who want a second reading."""

    @property
    def pose(self) -> tuple[float, float]:
        """Yaw and pitch in degrees, against the line from the camera to the face.

        Yaw is positive when the nose points to the picture's right, pitch when it points up.
        """
        across = (self.points[_RIGHT] - self.points[_LEFT]).sum(axis=0)
        right, down, away = np.cross(self.points[_CHIN] - self.points[_FOREHEAD], across)
        yaw, pitch = np.degrees(np.arctan2([right, -down], [-away, np.hypot(right, away)]))
        return float(yaw), float(pitch)

    @property
    def is_frontal(self) -> bool:
        return bool(np.hypot(*self.pose) <= FRONTAL_WITHIN)

    @property
    def eye_opening(self) -> float:
        """The gap between the lids, over the span of the eyes."""
        return (self._gap(159, 145) + self._gap(386, 374)) / 2 / self._gap(33, 263)

    @property
    def mouth_opening(self) -> float:
        """The gap between the lips, over the span of the eyes."""
        return self._gap(13, 14) / self._gap(33, 263)

    def _gap(self, one: int, other: int) -> float:
        return float(np.linalg.norm(self.points[one] - self.points[other])) + 1e-9


class MeshReader:
    def __init__(self, model: str) -> None:
        self._network = cv2.dnn.readNetFromTFLite(model)

    @classmethod
    def installed(cls) -> "MeshReader | None":
        model = networks.installed(networks.FACE_MESH)
        return cls(str(model)) if model else None

    def read(self, picture: Image, face: Box) -> Mesh:
        """For a face that YuNet found in a BGR picture."""
        left_eye, right_eye = face.landmarks[:2]
        # One pixel of the square, as a step in the picture.
        step = _CONTEXT * face.height / _SIDE * np.exp(1j * np.angle(right_eye - left_eye))
        corner = face.centre - step * (1 + 1j) * _SIDE / 2
        to_picture = np.array(
            [[step.real, -step.imag, corner.real], [step.imag, step.real, corner.imag]]
        )
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        square = cv2.warpAffine(picture, to_picture, (_SIDE, _SIDE), flags=flags)
        self._network.setInput(cv2.dnn.blobFromImage(square, 1 / 255, swapRB=True))
        outputs = self._network.forward(self._network.getUnconnectedOutLayersNames())
        presence, points = sorted((output.ravel() for output in outputs), key=len)
        x, y, z = points.astype(float).reshape(-1, 3).T
        placed = corner + step * (x + 1j * y)
        rows = np.column_stack([placed.real, placed.imag, z * abs(step)])
        return Mesh(rows, float(presence[0]), self)
