"""Reads a real clip, and finds its face."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import av
import cv2
import numpy as np

from benchmarks.simulator.geometry import Array
from scoring import networks
from scoring.measure.subject.faces import Box
from scoring.measure.subject.mesh import MeshReader

NEEDED = (networks.FACE_FINDER, networks.FACE_MESH)
LONGEST_SIDE = 640
LONGEST_SECONDS = 10
TRIM = 0.012  # of each edge, where cameras and encoders leave dark lines
SEARCH_SIDE = 256


class ClipError(ValueError):
    """The clip cannot be worn. The message names it and the cause."""


def read_frames(clip: Path) -> Iterator[tuple[float, Array]]:
    """Seconds from the first frame, and upright BGR pixels of one size."""
    try:
        with av.open(str(clip)) as container:
            if not container.streams.video:
                raise ClipError(f"{clip} holds no video.")
            container.streams.video[0].codec_context.thread_count = 1
            start, last, size = None, -1.0, None
            for frame in container.decode(video=0):
                if frame.pts is None:
                    continue
                start = frame.time if start is None else start
                if frame.time - start > LONGEST_SECONDS:
                    return
                if frame.time - start > last:
                    last, size = frame.time - start, size or _size(frame)
                    pixels = frame.reformat(*size, "bgr24").to_ndarray()
                    yield last, _trimmed(np.rot90(pixels, round(frame.rotation / 90)))
    except (av.FFmpegError, OSError) as error:
        raise ClipError(f"{clip} cannot be read as a video: {error.strerror}.") from error


def find_face(picture: Array) -> Array | None:
    """YuNet's row for the largest face: its box and five points, in pixels."""
    scale = SEARCH_SIDE / max(picture.shape)
    small = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    finder = _finder(_path(networks.FACE_FINDER))
    finder.setInputSize((small.shape[1], small.shape[0]))
    rows = finder.detect(small)[1]
    return None if rows is None else np.asarray(max(rows, key=lambda row: row[3])[:14] / scale)


def face_points(picture: Array) -> Array | None:
    """The mesh's 468 rows of x, y and z, in pixels. z grows away from the camera."""
    row = find_face(picture)
    if row is None:
        return None
    left, top, width, height, *marks = row.tolist()
    box = Box(left, top, width, height, tuple(map(complex, marks[::2], marks[1::2])))
    return _mesh(_path(networks.FACE_MESH)).read(picture, box).points


def _size(frame: av.VideoFrame) -> tuple[int, int]:
    scale = min(LONGEST_SIDE / max(frame.width, frame.height), 1)
    return round(frame.width * scale), round(frame.height * scale)


def _trimmed(pixels: Array) -> Array:
    down, across = (max(round(side * TRIM), 1) for side in pixels.shape[:2])
    kept = pixels[down:-down, across:-across]
    return kept if kept.strides[1] == 3 and kept.strides[0] > 0 else np.ascontiguousarray(kept)


def _path(network: networks.Network) -> str:
    if path := networks.installed(network):
        return str(path)
    raise ClipError(f"Wearing a clip needs {network.file_name} in {networks.model_dir()}.")


@cache
def _finder(model: str) -> cv2.FaceDetectorYN:
    return cv2.FaceDetectorYN.create(model, "", (32, 32), 0.6)


@cache
def _mesh(model: str) -> MeshReader:
    return MeshReader(model)
