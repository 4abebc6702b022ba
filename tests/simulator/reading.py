"""Reads what the simulator made."""

import av
import numpy as np


def decode(path):
    with av.open(str(path)) as video:
        return [(frame.time, frame.to_ndarray(format="bgr24")) for frame in video.decode(video=0)]


def column(capture, name):
    return np.array([sample[name] for sample in capture.trace["samples"]])
