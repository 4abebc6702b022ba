"""Could a real sensor in a real hand have written this trace?"""

from dataclasses import replace

import numpy as np

from scoring.arrays import Floats
from scoring.check.rule import Rule
from scoring.measure.signals import gaussian_smooth
from scoring.read.trace import Trace
from scoring.report import Check, Hint

# Degrees a second of shake in the calmest third of the trace. A steady hand has 0.4 and more.
PLAUSIBILITY = Rule("plausibility", tier=1, threshold=0.12)

# Browsers send 60 readings a second. Under 20, tremor is lost between them.
SAMPLE_RATES = (20, 1000)

# Degrees a second: past the range of any phone's gyroscope, and past what a wrist keeps up.
FASTEST_READING = 4000
FASTEST_HAND = 300

# The quietest gyroscopes have about 0.03 degrees a second of noise; a formula has none.
LEAST_NOISE = 0.005
MOVING_SPEED = 5

# In m/s². Outside it, the readings lack gravity or are in another unit.
GRAVITY_RANGE = (8.0, 12.0)


def plausibility(trace: Trace) -> Check:
    """Gives the first measure that is out of bounds, or else the hand's shake."""
    if len(trace.times) < 30:
        return PLAUSIBILITY.undecided(None, "The trace has too few readings.", Hint.SENSOR_GAPS)
    rate = float(1 / np.median(np.diff(trace.times)))
    speed = np.linalg.norm(trace.gyro, axis=1)
    if speed.max() > FASTEST_READING:
        problem = "The trace holds a turn faster than any gyroscope measures."
        return _against(FASTEST_READING).failed(speed.max(), problem)
    if bound := _broken_bound(rate, SAMPLE_RATES):
        problem = f"The sensors report {rate:.0f} times a second, which is not a usable rate."
        return _against(bound).undecided(rate, problem, Hint.SENSOR_UNRELIABLE)
    if (fast := float(np.percentile(speed, 90))) > FASTEST_HAND:
        problem = "The phone turned too fast to follow."
        return _against(FASTEST_HAND).undecided(fast, problem, Hint.MOVE_SMOOTHLY)
    if (noise := _noise(trace.gyro[:: max(round(rate / 60), 1)])) < LEAST_NOISE:
        problem = "The gyroscope's readings are smoother than any real sensor's."
        return _against(LEAST_NOISE).failed(noise, problem)
    if trace.accel is not None:
        weight = float(np.median(np.linalg.norm(trace.accel, axis=1)))
        if bound := _broken_bound(weight, GRAVITY_RANGE):
            problem = f"The accelerometer reads {weight:.1f} where gravity gives 9.8 m/s²."
            return _against(bound).undecided(weight, problem, Hint.SENSOR_UNRELIABLE)
    if (shake := _resting_shake(trace.gyro, rate)) < PLAUSIBILITY.threshold:
        problem = "The phone is steadier than any hand holds it."
        return PLAUSIBILITY.undecided(shake, problem, Hint.SENSOR_UNRELIABLE)
    return PLAUSIBILITY.passed(shake, "The sensors read as real ones in a real hand do.")


def _against(threshold: float) -> Rule:
    return replace(PLAUSIBILITY, threshold=threshold)


def _broken_bound(value: float, bounds: tuple[float, float]) -> float | None:
    nearest = min(max(value, bounds[0]), bounds[1])
    return None if nearest == value else nearest


def _noise(gyro: Floats) -> float:
    """Judged only while the phone moves, since rounding silences a phone at rest."""
    moving = np.linalg.norm(gyro[2:-2], axis=1) > MOVING_SPEED
    if moving.sum() < 30:
        return np.inf
    # A fourth difference removes any smooth curve, and multiplies white noise by √70.
    return float(np.median(np.abs(np.diff(gyro, 4, axis=0)[moving]).max(axis=1)) / np.sqrt(70))


def _resting_shake(gyro: Floats, rate: float) -> float:
    """Between about 2 and 10 Hz."""
    band = gaussian_smooth(gyro, 0.018 * rate) - gaussian_smooth(gyro, 0.08 * rate)
    power = gaussian_smooth((band**2).sum(axis=1, keepdims=True), 0.1 * rate)
    return float(np.sqrt(np.percentile(power, 15)))
