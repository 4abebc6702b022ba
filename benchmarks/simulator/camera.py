"""Where the camera looks, with its stabiliser, and when it takes its frames."""

from dataclasses import dataclass, replace

import numpy as np

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import STEP, Array, Track, device_to_camera
from benchmarks.simulator.hand import Hold


@dataclass(frozen=True)
class Camera:
    lens: Track  # the real one, whose movement blurs the picture
    view: Track  # what the frame shows, after stabilisation
    focal: float
    size: tuple[int, int]
    readout: float
    shutter: float
    screen_angle: int


def mount_camera(hold: Hold, given: Conditions) -> Camera:
    to_device = device_to_camera(given.camera, given.screen_angle).T

    def camera_track(path: Hold) -> Track:
        return Track(path.track().orientation @ to_device, path.position)

    lens = view = camera_track(hold)
    if given.stabilisation:
        view = camera_track(replace(hold, turn=_stabilised(hold.turn, given)))
    return Camera(
        lens, view, given.zoom, given.size, given.readout, given.shutter, given.screen_angle
    )


def frame_times(seconds: float, given: Conditions, rng: np.random.Generator) -> tuple[Array, Array]:
    """Each frame's stamp in whole milliseconds, and the trace's time in seconds that it shows."""
    period = 1 / given.fps
    ticks = np.arange(round(seconds * given.fps)) * period
    stamps = ticks + np.minimum(rng.exponential(given.frame_jitter, len(ticks)), 0.7 * period)
    kept = rng.random(len(ticks)) >= given.dropped
    stamps[0], kept[0] = 0, True
    return np.round(stamps[kept] * 1000).astype(int), ticks[kept] + given.clock_offset


def _stabilised(turn: Array, given: Conditions) -> Array:
    """Steer towards a low-passed orientation, as far as the crop leaves room."""
    reach = round(4 * given.smoothing / STEP)
    age = np.arange(-reach, reach + 1) * STEP / given.smoothing
    window = np.exp(-(age**2) / 2) if given.look_ahead else np.maximum(age, 0) * np.exp(-2 * age)
    padded = np.pad(turn, ((reach, reach), (0, 0)), mode="edge")
    smooth = np.stack([np.convolve(axis, window / window.sum(), "valid") for axis in padded.T], 1)
    room = (1 - 1 / given.crop) * np.mean(given.size) / 2 / given.focal
    return np.asarray(turn + room * np.tanh(given.stabilisation * (smooth - turn) / room))
