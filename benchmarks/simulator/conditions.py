"""Everything that varies between captures."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np


@dataclass(frozen=True)
class Conditions:
    """Metres, seconds and degrees. Any field can be pinned by name in `simulate`."""

    # Subject
    subject: Literal["face", "scene"]
    plain_wall: bool
    distance: float
    wall_gap: float  # from the subject to the wall
    relief: float  # scales the head's depth; 0 is a flat cut-out
    sway: float  # rms turn of the head
    # Hand
    tilt: float  # how far the phone leans back
    arc: float  # 0 turns on the spot, 1 keeps the subject centred
    reaction: float
    move_seconds: float  # for a move of 15 degrees
    move_degrees: float
    move_error: float  # rms error of aim and timing, as a share
    drift: float  # rms
    tremor: float  # rms degrees a second on each axis, between 2 and 12 Hz, at rest
    # Sensors
    sensor_hz: float
    sensor_jitter: float
    gyro_noise: float
    gyro_bias: float
    accel_noise: float
    accel_bias: float
    ios: bool
    # Camera
    camera: Literal["user", "environment"]
    screen_angle: int
    focal: float  # pixels, before the stabiliser's crop
    readout: float  # of the rolling shutter
    shutter: float
    light: float  # 1 is well exposed
    defocus: float  # standard deviation of the lens's blur, in pixels
    noise: float  # rms grey levels
    exposure_drift: float  # rms share
    fps: float
    frame_jitter: float  # mean lateness of a frame's stamp
    dropped: float  # share of frames
    clock_offset: float  # a frame stamped t shows the trace's time t + clock_offset
    codec: Literal["vp8", "vp9", "h264"]
    bitrate: int
    real_time: bool  # encode in a hurry, as a phone must
    # Stabiliser
    stabilisation: float  # share of the shake that it removes; 0 is off
    smoothing: float  # its lag, or the width of its window with look-ahead
    look_ahead: bool
    crop: float  # zoom that gives it room
    # Real faces
    clip: Path | None = None  # a video to wear instead of a drawn person and room
    other_clip: Path | None = None  # the second person of a fade or a splice
    restless: bool = False  # plays the whole clip, and not its stillest stretch
    # Framing
    face_share: float = 0  # of the frame's height; sets `distance` unless that is pinned
    off_centre: tuple[float, float] = (0, 0)  # shares of the frame, right and down
    # Habits
    follow: float = 0  # share of the way that the head turns after the phone
    false_start: float = 0  # share of a move that first goes the wrong way
    away: float = 0  # seconds out of the picture
    mask: bool = False
    ride: float = 0  # a vehicle's rms acceleration
    # Uneven light
    face_light: float = 1
    wall_light: float = 1
    sun: float = 0  # share gained on the picture's left and lost on its right; may be negative
    # Prints
    bend_radius: float = 0  # 0 is flat
    bend_axis: Literal["vertical", "horizontal"] = "vertical"
    stretched: bool = False  # printed wider, so that it looks right once it is bent

    @property
    def zoom(self) -> float:
        """The focal length in pixels, after the stabiliser's crop."""
        return self.focal * self.crop if self.stabilisation else self.focal

    @property
    def size(self) -> tuple[int, int]:
        """Width and height of the upright frame."""
        return (640, 480) if self.screen_angle % 180 else (480, 640)


def typical_conditions(rng: np.random.Generator) -> Conditions:
    """A careful customer with an Android phone in a lit room."""
    between = rng.uniform
    return Conditions(
        subject="face",
        plain_wall=False,
        distance=between(0.32, 0.46),
        wall_gap=between(0.7, 2.0),
        relief=between(0.9, 1.1),
        sway=between(0.3, 1.0),
        tilt=between(3, 22),
        arc=between(0.5, 1),
        reaction=between(0.22, 0.42),
        move_seconds=between(0.5, 0.75),
        move_degrees=between(13.5, 16.5),
        move_error=between(0.05, 0.12),
        drift=between(0.3, 0.9),
        tremor=float(np.exp(between(np.log(0.5), np.log(3)))),
        sensor_hz=60,
        sensor_jitter=between(0.0002, 0.002),
        gyro_noise=between(0.04, 0.15),
        gyro_bias=between(0.02, 0.3),
        accel_noise=between(0.01, 0.04),
        accel_bias=between(0.02, 0.1),
        ios=False,
        camera="user",
        screen_angle=0,
        focal=between(450, 580),
        readout=between(0.01, 0.03),
        shutter=between(0.005, 0.02),
        light=between(0.8, 1.1),
        defocus=0,
        noise=between(1, 2.5),
        exposure_drift=between(0.01, 0.04),
        fps=30,
        frame_jitter=between(0.001, 0.007),
        dropped=between(0, 0.03),
        clock_offset=float(np.clip(rng.normal(0, 0.08), -0.2, 0.2)),
        codec=("vp8", "vp8", "vp9", "h264")[rng.integers(4)],
        bitrate=2_000_000,
        real_time=True,
        stabilisation=0,
        smoothing=between(0.08, 0.25),
        look_ahead=bool(rng.integers(2)),
        crop=between(1.1, 1.25),
    )
