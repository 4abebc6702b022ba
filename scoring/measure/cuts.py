"""Looks for the seam where two takes were joined."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from scoring.arrays import Floats, Image
from scoring.measure.alignment import Alignment, to_device_axes
from scoring.measure.picture.flow import USUAL_FOCAL_LENGTH, Flow
from scoring.measure.picture.watch import Footage
from scoring.measure.signals import correlation
from scoring.read.trace import Trace

# A camera's first frames jump as exposure, focus and the stabiliser settle.
SETTLING_SECONDS = 0.5

_LEAST_BROKEN = 0.12

# A frame that is stamped this much early or late looks like a jump while the phone moves.
_STAMP_ERROR_SECONDS = 0.08


@dataclass(frozen=True)
class Seam:
    size: float
    step: int
    time: float
    is_relit: bool
    """Whether the light changed too, which can throw the tracker."""


@dataclass(frozen=True)
class Cuts:
    replaced: Seam
    """The largest share of the picture that one step replaced, while its neighbours did not."""
    jump: Seam
    """The most degrees that the picture jumped in one step, beyond what the phone explains."""


def find_cuts(
    footage: Footage,
    flow: Flow,
    alignment: Alignment | None,
    trace: Trace,
    apart_from: Sequence[int] = (),
) -> Cuts:
    """Without a gyroscope to compare with, no jump is unexplained."""
    times = alignment.times if alignment else flow.stamps[1:]
    settled = times > times[0] + SETTLING_SECONDS
    settled[-3:] = False
    settled[list(apart_from)] = False

    def largest(sizes: Floats) -> Seam:
        step = int((sizes * settled).argmax())
        is_relit = _is_relit(footage.thumbnails[step : step + 2])
        return Seam(float(sizes[step] * settled[step]), step, float(times[step]), is_relit)

    seen = to_device_axes(*flow.at_depth(0), trace)
    if alignment is None:
        turns = np.median(_around(seen, 2), axis=-1)
        return Cuts(largest(_replaced(footage, flow, turns)), largest(0 * times))
    turns = np.diff(alignment.angles_at_frames(trace), axis=0)
    return Cuts(largest(_replaced(footage, flow, turns)), largest(_jumps(alignment, turns, seen)))


def _is_relit(pair: list[Image]) -> bool:
    """As a whole, or from one side: then broad areas change while the fine pattern stays."""
    before, after = (np.log(each.astype(np.float32) + 8) for each in pair)
    if abs(np.log((pair[-1].mean() + 1) / (pair[0].mean() + 1))) > 0.1:
        return True
    broad, later = (cv2.GaussianBlur(each, (0, 0), 3) for each in (before, after))
    patterns = (fine.ravel().astype(float) for fine in (before - broad, after - later))
    is_same_pattern = correlation(*patterns) > 0.6
    return is_same_pattern and float(np.abs(later - broad).mean()) > 0.08


def _replaced(footage: Footage, flow: Flow, turns: Floats) -> Floats:
    """Broken corners alone may be noise, and new brightness alone a lamp, so both must agree."""
    thumbnails, shares = footage.thumbnails, np.zeros(len(flow.pan))
    cells = max(thumbnails[0].shape)
    # Near and far things part by up to the whole turn, which is large across a dropped frame.
    parting = np.radians(np.linalg.norm(turns, axis=1)) * USUAL_FOCAL_LENGTH * cells
    reach = 1 + parting.round().clip(0, 8).astype(int)
    for step in (np.flatnonzero(footage.tracks.broken[2:-2] >= _LEAST_BROKEN) + 2).tolist():
        pans = flow.pan[step - 2 : step + 3] * cells
        usual = complex(np.median(pans.real), np.median(pans.imag))
        changes = [
            min(_changed(thumbnails[index : index + 2], pan, reach[step]) for pan in (own, usual))
            for index, own in enumerate(pans, step - 2)
        ]
        own_change = changes.pop(2)
        shares[step] = max(own_change - 3 * max(changes), 0)
    return shares


def _changed(pair: list[Image], pan: complex, reach: int) -> float:
    """The share of cells that are unlike every cell near their old place."""
    before, after = pair
    shift = np.array([[1, 0, pan.real], [0, 1, pan.imag]])
    new = after.astype(np.float32)
    old = cv2.warpAffine(
        before.astype(np.float32), shift, new.shape[::-1], new.copy(), 1, cv2.BORDER_TRANSPARENT
    )
    old = old * np.median((new + 1) / (old + 1))
    slack, near = 0.06 * old.mean() + 2, np.ones((2 * reach + 1,) * 2, np.uint8)
    unlike = np.zeros(new.shape, bool)
    for one, other in ((old, new), (new, old)):
        unlike |= (one > cv2.dilate(other, near) + slack) | (one < cv2.erode(other, near) - slack)
    return float(unlike.mean())


def _jumps(alignment: Alignment, turns: Floats, seen: Floats) -> Floats:
    """`seen` is the whole picture's turn, which a few lost corners cannot move."""
    durations = alignment.steps.durations[:, None]
    spikes = seen - np.median(_around(seen / durations, 2), axis=-1) * durations
    # A wrong stamp can only move the picture along the way that the phone is turning.
    nearby = _around(turns / durations, 3)
    fastest = nearby[np.arange(len(nearby)), :, np.linalg.norm(nearby, axis=1).argmax(axis=1)]
    speed = np.linalg.norm(fastest, axis=1) + 1e-9
    way, slack = fastest / speed[:, None], _STAMP_ERROR_SECONDS * speed
    along = (spikes * way).sum(axis=1).clip(-slack, slack)
    # Parallax and the bend of a path stray a little from that way.
    left = np.linalg.norm(spikes - along[:, None] * way, axis=1) - 0.15 * np.abs(along)
    # A jolt that the gyroscope felt too is no cut.
    felt = turns - np.median(_around(turns / durations, 2), axis=-1) * durations
    left -= np.linalg.norm(felt - (felt * way).sum(axis=1, keepdims=True) * way, axis=1)
    # A passing car or a lost layer makes several steps in a row jump, a cut only one.
    neighbours = np.sort(_around(left.clip(0), 4), axis=-1)[:, -2]
    trusted = _around(alignment.usable, 2)[:, [0, 1, 3, 4]].all(axis=-1)
    trusted &= durations[:, 0] < 2.5 * np.median(durations)
    return np.maximum(left - 2 * neighbours - 0.05 * slack, 0) * trusted


def _around(values: np.ndarray, reach: int) -> np.ndarray:
    padding = [(reach, reach)] + [(0, 0)] * (values.ndim - 1)
    return sliding_window_view(np.pad(values, padding, mode="edge"), 2 * reach + 1, axis=0)
