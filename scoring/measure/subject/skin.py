"""Tells skin from print or screen with MiniFASNetV2."""

import cv2
import numpy as np

from scoring import networks
from scoring.arrays import Image
from scoring.measure.subject.faces import Box
from scoring.measure.subject.light import brightness

# The network was trained on the face with this much of its surroundings.
_CONTEXT = 2.7
_LIVE = 1
_USUAL_LIGHT = 150


class SkinReader:
    def __init__(self, model: str) -> None:
        self._network = cv2.dnn.readNetFromONNX(model)

    @classmethod
    def installed(cls) -> "SkinReader | None":
        model = networks.installed(networks.TEXTURE)
        return cls(str(model)) if model else None

    def live_probability(self, picture: Image, face: Box) -> float:
        """It needs YuNet's box: with the cascade's, a real face can read as a print."""
        crop = cv2.resize(_with_context(picture, face), (80, 80))
        # In a dim picture the network doubts real skin. The gain comes from the room's light.
        light = brightness(cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY))
        crop = cv2.convertScaleAbs(crop, alpha=float(np.clip(_USUAL_LIGHT / (light + 1), 1, 3)))
        # The network is unsteady, and the mirror image is a second opinion on the same skin.
        return (self._read(crop) + self._read(cv2.flip(crop, 1))) / 2

    def _read(self, crop: Image) -> float:
        self._network.setInput(cv2.dnn.blobFromImage(crop))
        logits = self._network.forward()[0].astype(float)
        odds = np.exp(logits - logits.max())
        return float(odds[_LIVE] / odds.sum())


def _with_context(picture: Image, face: Box) -> Image:
    height, width = picture.shape[:2]
    scale = min(_CONTEXT, width / face.width, height / face.height)
    across, down = int(face.width * scale), int(face.height * scale)
    left = int(np.clip(face.centre.real - across / 2, 0, width - across))
    top = int(np.clip(face.centre.imag - down / 2, 0, height - down))
    return picture[top : top + down, left : left + across]
