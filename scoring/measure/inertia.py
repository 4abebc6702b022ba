"""What the accelerometer says once the gyroscope has accounted for the phone's turning."""

from dataclasses import dataclass

import cv2
import numpy as np

from scoring.arrays import Floats
from scoring.measure.signals import gaussian_smooth, integrate, sample
from scoring.read.trace import Trace

GRID_RATE = 60

# Slow enough to leave tremor and footsteps out, fast enough to keep a move's shape.
_SMOOTHING_SECONDS = 0.15

# The gyroscope's bias makes gravity drift, so each stretch of this length gets its own level.
_DRIFT_SECONDS = 8


@dataclass(frozen=True, eq=False)
class Inertia:
    times: Floats
    tilt: float
    """The rms change of gravity, in m/s², that the gyroscope's turns should have caused."""
    response: float
    """The share of that change which the accelerometer shows: 1 in a real phone."""
    doubt: float
    """The standard error of `response`."""
    velocity: Floats
    """In m/s along the device's axes. It drifts, and its sign follows the accelerometer's."""


def measure_inertia(trace: Trace, seconds: float) -> Inertia | None:
    times = np.arange(max(trace.times[0], -1), min(trace.times[-1], seconds + 1), 1 / GRID_RATE)
    if trace.accel is None or len(times) < GRID_RATE:
        return None
    # Sampled as running sums, so that a fast sensor is averaged and not aliased.
    edges = np.append(times, times[-1] + 1 / GRID_RATE).clip(max=trace.times[-1])
    sums = sample(trace.times, integrate(trace.times, np.hstack([trace.gyro, trace.accel])), edges)
    means = np.diff(sums, axis=0) / np.diff(edges)[:, None].clip(1e-9)
    rates, accel = np.radians(means[:, :3]), means[:, 3:]
    orientation = _orientations(rates)
    # Either sign convention gives its own gravity here, so both work alike.
    gravity = np.einsum("nij,nj->ni", orientation, accel).mean(axis=0) @ orientation
    times = times + 0.5 / GRID_RATE
    return Inertia(times, *_response(rates, accel, gravity), integrate(times, accel - gravity))


def _orientations(rates: Floats) -> Floats:
    """From the device's axes at each moment to those at the start."""
    steps = (rates[1:] + rates[:-1]) / (2 * GRID_RATE)
    orientations = [np.eye(3)]
    for step in steps:
        orientations.append(orientations[-1] @ cv2.Rodrigues(step)[0])
    return np.array(orientations)


def _response(rates: Floats, accel: Floats, gravity: Floats) -> tuple[float, float, float]:
    width = _SMOOTHING_SECONDS * GRID_RATE
    inner = slice(round(2 * width), -round(2 * width), 3)
    spin_up = np.gradient(rates, axis=0) * GRID_RATE
    # A phone that swings on an arm, or circles a face, is pushed along as its turn speeds up.
    arm = [np.cross(spin_up, axis) + np.cross(rates, np.cross(rates, axis)) for axis in np.eye(3)]
    smooth = [gaussian_smooth(part, width)[inner] for part in (accel, gravity, *arm)]
    felt, expected, *pushes = (_without_drift(part).ravel() for part in smooth)
    tilt = float(np.sqrt(3 * np.mean(expected**2)))
    nuisance = np.column_stack([*pushes])
    felt, expected = (_without(nuisance, part) for part in (felt, expected))
    power = expected @ expected + 1e-9
    response = float(expected @ felt / power)
    # The errors are as smooth as the signal, so about ten neighbours count as one.
    return tilt, response, float(np.sqrt(10 * np.mean((felt - response * expected) ** 2) / power))


def _without_drift(values: Floats) -> Floats:
    degree = 1 + round(len(values) * 3 / GRID_RATE / _DRIFT_SECONDS) // 2
    return _without(
        np.polynomial.legendre.legvander(np.linspace(-1, 1, len(values)), degree), values
    )


def _without(columns: Floats, values: Floats) -> Floats:
    return values - columns @ np.linalg.lstsq(columns, values)[0]
