"""What is worked out once for each clip, and kept."""

import hashlib
import os
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import cv2
import numpy as np

from benchmarks.simulator.geometry import Array
from benchmarks.simulator.worn import figure, filling
from benchmarks.simulator.worn.clip import ClipError, face_points, read_frames

# Git ignores it: a study holds a real person's outline, shape and room.
FOLDER = Path(__file__).parents[3] / ".cache" / "clips"
VERSION = 1
KEY_SECONDS = 0.15
FACE_HEIGHT = 0.175  # metres from the top of the brow to the chin
FEWEST_FOUND = 0.8


@dataclass(frozen=True, eq=False)
class Study:
    shape: Array  # the frame's height and width
    fps: Array
    face: Array  # the face's usual centre, as x and y, and its height, in pixels
    box: Array  # left, top, right and bottom of the pixels that the figure's field holds
    window: Array  # the same, in cells of that field
    times: Array  # of the key frames, which the next three have a row for
    points: Array  # the mesh, in the frame's pixels
    outlines: Array  # metres inside the person's edge
    reliefs: Array
    body: Array  # BGR, on the field
    room: Array  # BGR, of the box


def fingerprint(clip: Path) -> str:
    try:
        with clip.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:12]
    except OSError as error:
        raise ClipError(f"{clip} cannot be read: {error.strerror}.") from error


@lru_cache(2)
def study(clip: Path) -> Study:
    path = FOLDER / f"v{VERSION}-{fingerprint(clip)}.npz"
    if not path.exists():
        made = _make(clip)
        FOLDER.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}.npz")
        np.savez(draft, **vars(made))
        draft.replace(path)
    with np.load(path) as kept:
        return Study(**kept)


def _make(clip: Path) -> Study:
    frames = list(read_frames(clip))
    times, pictures, points = _keys(clip, frames)
    ends = points[:, [figure.BROW, figure.CHIN]]
    height = np.median(np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1))
    centre, density = np.median(ends.mean(axis=1)[:, :2], axis=0), height / FACE_HEIGHT
    # The box is whole cells of the field, so that the two line up.
    corner = centre - np.array([figure.SIDE, figure.ABOVE]) * density
    cell, shape = density / figure.DENSITY, pictures[0].shape[:2]
    first = np.ceil(-corner / cell).clip(0).astype(int)
    last = np.minimum((shape[::-1] - corner) // cell, figure.SIZE).astype(int)
    box = np.round([corner + first * cell, corner + last * cell]).astype(int).ravel()
    window = np.s_[first[1] : last[1], first[0] : last[0]]

    cropped = [picture[box[1] : box[3], box[0] : box[2]] for picture in pictures]
    small = [cv2.resize(each, last - first, interpolation=cv2.INTER_AREA) for each in cropped]
    placed = (points - (*centre, 0)) / density
    cutter = figure.Cutter(window)
    outlines = np.array(list(map(cutter.outline, small, placed)), np.float32)
    around = np.pad(outlines, ((1, 1), (0, 0), (0, 0)), mode="edge")
    before, after = around[:-2], around[2:]
    # The median of three, so that a piece of the room does not flicker on for one key frame.
    outlines = outlines.clip(np.minimum(before, after), np.maximum(before, after))
    # Clothes that GrabCut takes for the room must not end up on the wall.
    taken = np.maximum(outlines[0], figure.bust(placed[0]) + 0.025 * (figure.Y > 0.03))
    return Study(
        np.array(shape),
        np.array(1 / np.diff([time for time, _ in frames]).mean()),
        np.array([*centre, height]),
        box,
        np.array([*first, *last]),
        times,
        points[..., :2],
        outlines.astype(np.float16),
        np.array(list(map(figure.relief, placed)), np.float16),
        filling.whole_body(np.median(small, axis=0), np.median(outlines, axis=0), window),
        filling.empty_room(cropped[0], taken[window].astype(np.float32)),
    )


def _keys(clip: Path, frames: list[tuple[float, Array]]) -> tuple[Array, list[Array], Array]:
    keys: list[tuple[float, Array]] = []
    for time, picture in frames:
        if not keys or time >= keys[-1][0] + KEY_SECONDS:
            keys.append((time, picture))
    if len(keys) < 3:
        raise ClipError(f"{clip} is too short to wear.")
    found = [(*key, points) for key in keys if (points := face_points(key[1])) is not None]
    if len(found) < FEWEST_FOUND * len(keys):
        raise ClipError(f"{clip} shows a face in only {len(found)} of {len(keys)} frames tried.")
    times, pictures, meshes = zip(*found, strict=True)
    return np.array(times), list(pictures), np.array(meshes)
