"""Plays a clip onto the figure: paint, outline and relief for any moment."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import Array
from benchmarks.simulator.mask import Mask
from benchmarks.simulator.surface import grain
from benchmarks.simulator.worn import figure
from benchmarks.simulator.worn.clip import read_frames
from benchmarks.simulator.worn.study import FACE_HEIGHT, Study, study

EDGE = 0.003  # metres over which the outline fades
HEM = 0.008  # and over which the clip fades into the invented body
SMOOTH_FPS = 20
STILL_SECONDS = 2
# Points of the mesh, from ear to ear: over the nose, and under the chin.
MASK_TOP = [234, 116, 118, 47, 197, 277, 347, 345, 454]
MASK_BOTTOM = [132, 172, 150, 176, 152, 400, 379, 397, 361]


class Player:
    """It plays back and forth. Each picture that it gives is overwritten by the next."""

    def __init__(
        self, clip: Path, given: Conditions, mask: Mask | None, rng: np.random.Generator
    ) -> None:
        self.study, self.relief, self.mask = study(clip), given.relief, mask
        self.times, self.frames = _decoded(clip)
        played = self.study.times if given.restless else _stillest(self.study)
        self.first, self.span = played[0], np.ptp(played)
        self.start = rng.uniform(0, 2 * self.span)
        self.density = float(self.study.face[2] / FACE_HEIGHT)
        self._keys: dict[int, tuple[Array, Array]] = {}

        cell = self.density / figure.DENSITY
        size = [2 * round(side * cell / 2) + 2 for side in figure.SIZE]
        left, top, right, bottom = self.study.box
        width, height = (right - left) // 2 * 2, (bottom - top) // 2 * 2
        x, y = (2 * round(start * cell / 2) for start in self.study.window[:2])
        self.crop = np.s_[top : top + height, left : left + width]
        body = _planes(cv2.resize(self.study.body, size))
        weave = 1 + 0.03 * grain(rng, body[0].shape, 0.02 * self.density, 0.08 * self.density)
        body[0] = cv2.multiply(body[0], weave, dtype=cv2.CV_8U)
        self.planes = tuple(body)
        self.windows = [
            plane[y // step : (y + height) // step, x // step : (x + width) // step]
            for plane, step in zip(body, (1, 2, 2), strict=True)
        ]
        self.hems = [
            _hem(window, HEM * self.density / step)
            for window, step in zip(self.windows, (1, 2, 2), strict=True)
        ]

    def __call__(self, time: float) -> dict[str, Any]:
        moment = self.first + abs((time + self.start) % (2 * self.span) - self.span)
        picture = self._picture(moment)
        key, share = _between(self.study.times, moment)
        if self.mask:
            points = _mix(self.study.points[key], self.study.points[key + 1], share)
            self.mask.paint(picture, points[MASK_TOP], points[MASK_BOTTOM])
        fresh = _planes(picture[self.crop])
        for window, plane, (places, body, weight) in zip(
            self.windows, fresh, self.hems, strict=True
        ):
            flat = plane.reshape(-1)
            flat[places] = flat[places] * weight + body
            window[:] = plane
        outline, relief = map(_mix, self._key(key), self._key(key + 1), (share, share))
        alpha = np.clip(outline * (255 / EDGE) + 64, 0, 255).astype(np.uint8)
        return {"planes": self.planes, "alpha": alpha, "relief": relief}

    def _picture(self, moment: float) -> Array:
        """The nearest frame. One of a slow clip is moved along its flow, or it would judder."""
        index, share = _between(self.times, moment)
        near, far = (index, index + 1) if share < 0.5 else (index + 1, index)
        frame = self.frames[near]
        if self.study.fps >= SMOOTH_FPS:
            return frame.copy()
        small = [cv2.pyrDown(cv2.cvtColor(self.frames[i], cv2.COLOR_BGR2GRAY)) for i in (near, far)]
        flow = np.zeros((*small[0].shape, 2), np.float32)
        flow = cv2.DISOpticalFlow.create(cv2.DISOPTICAL_FLOW_PRESET_ULTRAFAST).calc(
            small[0], small[1], flow
        )
        shift = cv2.resize(flow * (-2 * min(share, 1 - share)), frame.shape[1::-1])
        relative = cv2.INTER_LINEAR | cv2.WARP_RELATIVE_MAP
        return cv2.remap(frame, shift, np.empty(0), relative, borderMode=cv2.BORDER_REPLICATE)

    def _key(self, index: int) -> tuple[Array, Array]:
        if index not in self._keys:
            outline, relief = self.study.outlines[index], self.study.reliefs[index]
            self._keys[index] = outline.astype(np.float32), relief.astype(np.float32) * self.relief
        return self._keys[index]


def _stillest(seen: Study) -> Array:
    """The key times of the stretch in which the face moves least, as a customer is asked to."""
    count = min(round(STILL_SECONDS / np.diff(seen.times).mean()) + 1, len(seen.times))
    stretches = sliding_window_view(seen.points, count, axis=0)
    first = int(stretches.var(axis=-1).mean(axis=(1, 2)).argmin())
    return seen.times[first : first + count]


@lru_cache(2)
def _decoded(clip: Path) -> tuple[Array, tuple[Array, ...]]:
    times, frames = zip(*read_frames(clip), strict=True)
    return np.array(times), frames


def _between(times: Array, moment: float) -> tuple[int, float]:
    place = min(float(np.interp(moment, times, np.arange(len(times)))), len(times) - 1.001)
    return int(place), place % 1


def _mix(first: Array, second: Array, share: float) -> Array:
    return cv2.addWeighted(first, 1 - share, second, share, 0)


def _planes(bgr: Array) -> list[Array]:
    height, width = bgr.shape[:2]
    packed = cv2.cvtColor(bgr, cv2.COLOR_BGR2YUV_I420)
    return [packed[:height], *packed[height:].reshape(2, height // 2, width // 2)]


def _hem(body: Array, width: float) -> tuple[Array, Array, Array]:
    """The places near a window's edge, with the body's part and the clip's weight at each."""
    rows, columns = (np.minimum(np.arange(n), np.arange(n)[::-1]) for n in body.shape)
    weights = (np.minimum.outer(rows, columns) / width).astype(np.float32).ravel()
    places = np.flatnonzero(weights < 1)
    return places, body.ravel()[places] * (1 - weights[places]) + 0.5, weights[places]
