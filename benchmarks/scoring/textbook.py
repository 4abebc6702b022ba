"""The method to beat: dense Farneback flow, its horizontal mean against the yaw rate."""

import hashlib
import os
from pathlib import Path

import av
import cv2
import numpy as np

from scoring.arrays import Floats
from scoring.read.trace import read_trace

THRESHOLD = 0.85
# To be fair to it, it gets the best clock offset within the range that the engine allows.
OFFSETS = np.linspace(-0.5, 0.5, 101)
FEWEST_FRAMES = 5


def correlation(video: Path, imu: Path, cache: Path | None = None) -> float:
    trace = read_trace(imu)
    times, speeds = _cached_flow(video, cache) if cache else mean_flow(video)
    angle = np.radians(trace.screen_angle)
    yaw = trace.gyro @ np.array([np.sin(angle), np.cos(angle), 0])
    if len(times) < FEWEST_FRAMES:
        return 0.0
    return max(_pearson(speeds, np.interp(times + lag, trace.times, yaw)) for lag in OFFSETS)


def mean_flow(video: Path) -> Floats:
    """Two rows: seconds, and pixels a second to the right."""
    rows = []
    before, then, start = None, 0.0, 0.0
    with av.open(str(video)) as container:
        container.streams.video[0].codec_context.thread_count = 1
        for frame in container.decode(video=0):
            upright = np.rot90(frame.to_ndarray(format="gray"), round(frame.rotation / 90))
            grey = np.ascontiguousarray(upright, np.uint8)
            if before is None:
                start = frame.time
            elif frame.time > then and grey.shape == before.shape:
                flow: Floats = np.empty((*grey.shape, 2), np.float32)
                cv2.calcOpticalFlowFarneback(before, grey, flow, 0.5, 3, 15, 3, 5, 1.2, 0)
                speed = flow[..., 0].mean() / (frame.time - then)
                rows.append(((frame.time + then) / 2 - start, speed))
            before, then = grey, frame.time
    return np.array(rows, float).reshape(-1, 2).T


def _cached_flow(video: Path, cache: Path) -> Floats:
    """Keyed by content, so attacks that share a video share the work."""
    path = cache / f"{hashlib.sha256(video.read_bytes()).hexdigest()}.npy"
    if not path.exists():
        cache.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}.npy")
        np.save(draft, mean_flow(video))
        draft.replace(path)
    return np.asarray(np.load(path))


def _pearson(first: Floats, second: Floats) -> float:
    return float(np.corrcoef(first, second)[0, 1]) if first.std() * second.std() > 1e-9 else 0.0
