"""Turns a face into 128 numbers with SFace. Those of one person point the same way."""

import cv2
import numpy as np

from scoring import networks
from scoring.arrays import Floats, Image
from scoring.measure.subject.faces import Box


class TemplateReader:
    def __init__(self, model: str) -> None:
        self._network = cv2.FaceRecognizerSF.create(model, "")

    @classmethod
    def installed(cls) -> "TemplateReader | None":
        model = networks.installed(networks.FACE_TEMPLATES)
        return cls(str(model)) if model else None

    def read(self, picture: Image, face: Box) -> Floats:
        """Of length 1, for a face that YuNet found in a BGR picture."""
        points = [part for point in face.landmarks for part in (point.real, point.imag)]
        row = np.array([face.left, face.top, face.width, face.height, *points, 1], np.float32)
        template = self._network.feature(self._network.alignCrop(picture, row))[0].astype(float)
        return np.asarray(template / np.linalg.norm(template))
