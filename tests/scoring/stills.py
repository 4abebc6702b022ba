"""Single pictures of faces, framed as a phone would frame them."""

from functools import cache
from itertools import islice

import av
import cv2
import numpy as np

from scoring.measure.subject.faces import FaceFinder

WIDTH, HEIGHT = 240, 320


@cache
def still(video, index=2):
    with av.open(video) as container:
        return next(islice(container.decode(video=0), index, None)).to_ndarray(format="bgr24")


def selfie(picture, size=0.5, right=0.0, down=0.0):
    """The face's height is a share of the width, and its shifts are shares of each side."""
    grey = cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY)
    face = FaceFinder().find(grey, short_side=240)[0]
    scale = size * WIDTH / face.height
    shift = complex((0.5 + right) * WIDTH, (0.5 + down) * HEIGHT) - scale * face.centre
    move = np.array([[scale, 0, shift.real], [0, scale, shift.imag]])
    smooth = cv2.GaussianBlur(picture, (0, 0), 0.4 / scale)
    return cv2.warpAffine(smooth, move, (WIDTH, HEIGHT), borderMode=cv2.BORDER_REPLICATE)
