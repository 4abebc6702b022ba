"""How far a scene's corners stray from the one homography that a flat picture would obey."""

import cv2
import numpy as np

from scoring.arrays import Floats
from scoring.measure.picture.flow import Flow
from scoring.measure.picture.tracks import Tracks

_SPAN_SECONDS = 0.8
_EVERY_SECONDS = 0.2
_LEAST_CORNERS = 16


def measure_parallax(tracks: Tracks, flow: Flow) -> float | None:
    """In pixels of the working picture, over the stretches that show the most of it."""
    stamps = np.maximum.accumulate(tracks.stamps)[:-1]
    starts = np.unique(np.searchsorted(stamps, np.arange(stamps[0], stamps[-1], _EVERY_SECONDS)))
    strays = []
    for start in starts:
        end = int(np.searchsorted(stamps, stamps[start] + _SPAN_SECONDS))
        if end >= len(stamps):
            break
        same = tracks.alive[start] & (tracks.ids[start] == tracks.ids[end])
        # A corner that once jumped to its neighbour strays without any depth.
        kept = same & (flow.slips[start:end].sum(axis=0) == 0)
        if kept.sum() >= _LEAST_CORNERS:
            strays.append(_stray(tracks.points[start, kept], tracks.points[end, kept]))
    return float(np.percentile(strays, 80)) if len(strays) >= 3 else None


def _stray(before: Floats, after: Floats) -> float:
    # Least squares and not RANSAC, which would set the near subject aside as outliers.
    homography, _ = cv2.findHomography(before, after, 0)
    if homography is None:
        return 0.0
    moved = cv2.perspectiveTransform(before[None], homography)[0]
    return float(np.percentile(np.linalg.norm(moved - after, axis=1), 75))
