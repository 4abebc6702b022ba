"""How much light there is to see by. A face is judged by what shows in it, not by its shade."""

import cv2
import numpy as np

from scoring.arrays import Image
from scoring.measure.subject.faces import Box
from scoring.pictures import shrink

# Of 255. Below it, sensor noise and compression swamp a face.
LEAST_BRIGHTNESS = 32

# Of 255. Well-lit faces of any skin keep 40 or more.
LEAST_DETAIL = 16


def brightness(grey: Image) -> float:
    """The grey level that the picture's brightest tenth reaches."""
    return float(np.percentile(grey[::4, ::4], 90))


def burnt_out(grey: Image) -> float:
    """The share of the picture that is too bright for the camera, as a window or a lamp is."""
    return float((grey[::4, ::4] >= 250).mean())


def detail(picture: Image, face: Box) -> float:
    """The range of grey levels round the eyes, in a grey or BGR picture."""
    eyes = face.centre - 0.1j * face.height
    size = max(round(0.6 * face.width), 1), max(round(0.25 * face.height), 1)
    band = shrink(cv2.getRectSubPix(picture, size, (eyes.real, eyes.imag)), (44, 20))
    grey = cv2.cvtColor(band, cv2.COLOR_BGR2GRAY) if band.ndim == 3 else band
    # Blurred a little, or noise would count.
    return float(np.ptp(np.percentile(cv2.GaussianBlur(grey, (3, 3), 0), [2, 98])))
