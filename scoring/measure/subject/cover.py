"""Is the nose or the mouth covered?"""

import cv2
import numpy as np

from scoring.arrays import Image
from scoring.measure.subject.faces import Box
from scoring.measure.subject.mesh import Mesh

COVERED_ABOVE = 0.85

_EYES, _MOUTH = [33, 263, 27, 257, 23, 253], [61, 291, 0, 17]


def cover(picture: Image, face: Box, mesh: Mesh) -> float:
    """From 0 to 1, for a BGR picture: how much of the eyes' contrast the mouth lacks."""
    grey = cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY)

    def contrast(indices: list[int]) -> float:
        left, top, width, height = cv2.boundingRect(mesh.points[indices, :2].astype(np.float32))
        centre = left + width / 2, top + height / 2
        return float(cv2.getRectSubPix(grey, (width, height), centre).std())

    return max(1 - contrast(_MOUTH) / (contrast(_EYES) + 1e-6), 0)
