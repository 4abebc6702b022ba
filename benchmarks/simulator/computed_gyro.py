"""A forger who computes the gyroscope's readings from the video's own optical flow."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import av
import cv2
import numpy as np

from benchmarks.simulator import hand
from benchmarks.simulator.capture import write_trace
from benchmarks.simulator.geometry import Array, device_to_camera, timeline
from benchmarks.simulator.injected import Injected, place_video
from benchmarks.simulator.sensors import GRAVITY, read_sensors

SCALE = 0.5
FEWEST_CORNERS = 6


class ComputedGyro(Injected):
    """Odd seeds add noise to the gyroscope. By seed, the accelerometer is constant, constant
    with noise, or that of a phone held still."""

    def samples(self) -> list[dict[str, Any]]:
        frames = self.source.frames()
        return self._forge((t, cv2.cvtColor(bgr, cv2.COLOR_BGR2GRAY)) for t, bgr in frames)

    def write_from(self, video: Path, folder: Path) -> tuple[Path, Path]:
        trace = self.source.trace | {"samples": self._forge(_decode(video))}
        imu = write_trace(folder, trace)
        return place_video(video, folder), imu

    def _forge(self, frames: Iterable[tuple[float, Array]]) -> list[dict[str, Any]]:
        given, rng, times = self.conditions, self._rng("sensors"), timeline(self.seconds)
        # The stamps are those of a real phone, which the forger holds still.
        still = hand.hold([], times, given, rng)
        readings = read_sensors(still.track(), self.seconds, given, rng)
        stamps = np.array([reading["t"] for reading in readings])

        moments, rates = self._rates(frames)
        ticks = stamps[0] / 1000 + np.arange(len(stamps)) / given.sensor_hz
        gyro = np.stack([np.interp(ticks, moments, axis) for axis in rates.T], axis=1)
        if self.seed % 2:
            gyro += rng.normal(0, given.gyro_bias, 3) + rng.normal(0, given.gyro_noise, gyro.shape)

        accel = np.tile(still.rest.T @ -GRAVITY, (len(stamps), 1))
        if self.seed % 3 == 1:
            accel += rng.normal(0, 2 * given.accel_noise, accel.shape)
        elif self.seed % 3 == 2:
            accel = np.array([reading["accel"] for reading in readings])
        columns = [(np.round(values, 1) + 0.0).tolist() for values in (stamps, gyro, accel)]
        return [{"t": t, "gyro": g, "accel": a} for t, g, a in zip(*columns, strict=True)]

    def _rates(self, frames: Iterable[tuple[float, Array]]) -> tuple[Array, Array]:
        """Moments on the trace's clock, and degrees a second about the device's axes."""
        given = self.conditions
        stamps, steps = [], []
        before = None
        for stamp, grey in frames:
            small = cv2.resize(grey, None, fx=SCALE, fy=SCALE, interpolation=cv2.INTER_AREA)
            if before is not None:
                steps.append(_step(before, small))
            stamps.append(stamp)
            before = small
        # The forger knows the camera, so removes the stamps' lateness and gets the scale right.
        ticks = np.floor(np.array(stamps) * given.fps + 0.05) / given.fps + given.clock_offset
        wall_share = 1 - given.arc * given.distance / (given.distance + given.wall_gap)
        focal = given.zoom * SCALE * wall_share
        across, down, roll = np.array(steps).T / np.diff(ticks)
        about_camera = np.stack([down / focal, -across / focal, -roll], axis=1)
        rates = about_camera @ device_to_camera(given.camera, given.screen_angle)
        return (ticks[1:] + ticks[:-1]) / 2, np.degrees(rates)


def _decode(video: Path) -> Iterator[tuple[float, Array]]:
    with av.open(str(video)) as container:
        container.streams.video[0].codec_context.thread_count = 1
        for frame in container.decode(video=0):
            yield frame.time, frame.to_ndarray(format="gray")


def _step(before: Array, after: Array) -> tuple[float, float, float]:
    """Pixels across and down, and radians clockwise, that the background moves."""
    height, width = before.shape
    background = np.full_like(before, 255)
    background[height // 5 :, width // 4 : -width // 4] = background[height * 3 // 4 :] = 0
    corners = cv2.goodFeaturesToTrack(before, 80, 0.02, 7, mask=background)
    if corners is None or len(corners) < FEWEST_CORNERS:
        return 0, 0, 0
    moved, _, _ = cv2.calcOpticalFlowPyrLK(before, after, corners, corners.copy(), winSize=(13, 13))
    centre = np.array([width / 2, height / 2], np.float32)
    fit, _ = cv2.estimateAffinePartial2D(corners - centre, moved - centre, method=cv2.LMEDS)
    if fit is None:
        return 0, 0, 0
    return float(fit[0, 2]), float(fit[1, 2]), float(np.arctan2(fit[1, 0], fit[0, 0]))
