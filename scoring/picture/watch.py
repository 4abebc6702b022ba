"""One pass over the video that gathers everything the checks need from it."""

from dataclasses import dataclass

import cv2
import numpy as np

from scoring.picture.tracks import Tracker, Tracks, working_size
from scoring.video.reader import Video

# Faster than this, a frame moves too little for its tremor to stand above the noise.
TRACKING_RATE = 30

# A recorder fills a slow camera's gaps with copies, which differ only by compression.
_COPY_SHARE = 0.15
_LONGEST_COPY_SECONDS = 0.09


@dataclass(frozen=True, eq=False)
class Footage:
    tracks: Tracks
    brightness: float
    """The grey level, of 255, that the brightest tenth of a typical frame reaches."""


def watch(video: Video) -> Footage:
    stride = max(1, round(video.frame_rate / TRACKING_RATE))
    tracker = None
    brightness: list[float] = []
    previous, previous_time, previous_change = None, 0.0, 0.0
    for index, frame in enumerate(video.frames()):
        if index % stride:
            continue
        tracker = tracker or Tracker(working_size(*frame.size))
        grey = frame.grey(tracker.size)
        if previous is not None:
            change = cv2.norm(grey, previous, cv2.NORM_L1)
            recent = frame.time - previous_time < _LONGEST_COPY_SECONDS
            if recent and change < _COPY_SHARE * previous_change:
                continue
            previous_change = change
        tracker.add(frame.time, grey)
        if len(brightness) <= 2 * frame.time:
            brightness.append(float(np.percentile(grey[::4, ::4], 90)))
        previous, previous_time = grey, frame.time
    assert tracker is not None
    return Footage(tracker.finish(), float(np.median(brightness or [0])))
