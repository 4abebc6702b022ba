"""One pass over the video that gathers everything the checks need from it."""

from dataclasses import dataclass

import cv2

from scoring.arrays import Image
from scoring.measure.picture.tracks import Tracker, Tracks, working_size
from scoring.measure.subject.glimpses import Glimpse, Glimpser
from scoring.measure.subject.portraits import Portrait
from scoring.pictures import shrink
from scoring.read.video import Video

# Faster than this, a frame moves too little for its tremor to stand above the noise.
TRACKING_RATE = 30

# A recorder fills a slow camera's gaps with copies, which differ only by compression.
_COPY_SHARE = 0.15
_LONGEST_COPY_SECONDS = 0.09

# Only a frame that changes this much more than the last one is searched for a cut.
_SUDDEN_CHANGE = 1.25


@dataclass(frozen=True, eq=False)
class Footage:
    tracks: Tracks
    thumbnails: list[Image]
    """One for each tracked frame."""
    glimpses: list[Glimpse]
    portraits: list[Portrait]
    best_frame: bytes | None


def watch(video: Video, wants_face: bool) -> Footage:
    stride = max(1, round(video.frame_rate / TRACKING_RATE))
    glimpser = Glimpser(video.seconds, wants_face)
    tracker, thumbnails = None, []
    previous, previous_time, previous_change = None, 0.0, 0.0
    for index, frame in enumerate(video.frames()):
        if index % stride:
            continue
        tracker = tracker or Tracker(working_size(*frame.size))
        grey = frame.grey(tracker.size)
        change = 0.0 if previous is None else cv2.norm(grey, previous, cv2.NORM_L1)
        is_recent = frame.time - previous_time < _LONGEST_COPY_SECONDS
        if is_recent and change < _COPY_SHARE * previous_change:
            # Forgotten, so that the calm after a cut or a flash is not taken for more copies.
            previous_change *= 0.7
            continue
        glimpser.add(tracker.frames, frame, grey)
        tracker.add(frame.time, grey, is_sudden=change > _SUDDEN_CHANGE * previous_change)
        thumbnails.append(shrink(grey, (tracker.size[0] // 8, tracker.size[1] // 8)))
        previous, previous_time, previous_change = grey, frame.time, change
    assert tracker is not None
    return Footage(tracker.finish(), thumbnails, glimpser.glimpses, *glimpser.portraitist.finish())
