"""What a browser reads from the gyroscope and accelerometer of a moving phone."""

from typing import Any

import numpy as np

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import STEP, Track, sample

GRAVITY = np.array([0, -9.81, 0])


def read_sensors(
    phone: Track, seconds: float, given: Conditions, rng: np.random.Generator
) -> list[dict[str, Any]]:
    to_device = phone.orientation.transpose(0, 2, 1)
    spin = to_device @ np.gradient(phone.orientation, STEP, axis=0)
    rates = np.degrees(spin[:, [2, 0, 1], [1, 2, 0]])
    acceleration = np.gradient(np.gradient(phone.position, STEP, axis=0), STEP, axis=0)
    force = np.einsum("nij,nj->ni", to_device, acceleration - GRAVITY)

    period = 1 / given.sensor_hz
    ticks = np.arange(rng.uniform(0, period), seconds, period)
    stamps = ticks + np.minimum(rng.exponential(given.sensor_jitter, len(ticks)), 0.8 * period)
    shape = (len(ticks), 3)
    gyro = sample(rates, ticks) + rng.normal(0, given.gyro_bias, 3)
    gyro += rng.normal(0, given.gyro_noise, shape)
    accel = sample(force, ticks) + rng.normal(0, given.accel_bias, 3)
    accel += rng.normal(0, given.accel_noise, shape)
    if given.ios:
        accel = -accel
    # Browsers round to a tenth against fingerprinting; adding zero clears "-0.0".
    columns = [(np.round(values, 1) + 0.0).tolist() for values in (stamps * 1000, gyro, accel)]
    return [{"t": t, "gyro": g, "accel": a} for t, g, a in zip(*columns, strict=True)]
