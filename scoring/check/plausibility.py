"""Could a real sensor in a real hand have written this trace?"""

import numpy as np

from scoring.arrays import Floats
from scoring.check.rule import TRACE, Finding, Measure, Rule, Side
from scoring.measure.signals import gaussian_smooth
from scoring.read.trace import Trace
from scoring.report import Hint

# Degrees a second of shake in the calmest third of the trace. A steady hand has 0.4 and more.
SHAKE = Measure("shake", "The hand's shake at rest", 0.12, "°/s")

# Browsers send 60 readings a second. Under 20, tremor is lost between them.
SLOW_RATE = Measure("slow_rate", "Rate of readings", 20, " Hz")
FAST_RATE = Measure("fast_rate", "Rate of readings", 1000, " Hz", Side.AT_MOST)

# Degrees a second: past the range of any phone's gyroscope, and past what a wrist keeps up.
FASTEST_READING = Measure("fastest_reading", "Fastest reading", 4000, "°/s", Side.AT_MOST)
SPEED = Measure("sustained_speed", "Sustained speed of turn", 300, "°/s", Side.AT_MOST)

# The quietest gyroscopes have about 0.03 degrees a second of noise; a formula has none.
NOISE = Measure("noise", "The gyroscope's noise", 0.005, "°/s")
MOVING_SPEED = 5

# In m/s². Outside it, the readings lack gravity or are in another unit.
WEAK_GRAVITY = Measure("weak_gravity", "Strength of gravity", 8.0, " m/s²")
STRONG_GRAVITY = Measure("strong_gravity", "Strength of gravity", 12.0, " m/s²", Side.AT_MOST)


def plausibility(trace: Trace) -> Finding:
    """Gives the first measure that is out of bounds, or else the hand's shake."""
    if len(trace.times) < 30:
        return SHAKE.undecided(None, "The trace has too few readings.", Hint.SENSOR_GAPS)
    rate = float(1 / np.median(np.diff(trace.times)))
    speed = np.linalg.norm(trace.gyro, axis=1)
    if speed.max() > FASTEST_READING.threshold:
        problem = "The trace holds a turn faster than any gyroscope measures."
        return FASTEST_READING.failed(speed.max(), problem)
    if bound := _broken_bound(rate, SLOW_RATE, FAST_RATE):
        problem = f"The sensors report {rate:.0f} times a second, which is not a usable rate."
        return bound.undecided(rate, problem, Hint.SENSOR_UNRELIABLE)
    if (fast := float(np.percentile(speed, 90))) > SPEED.threshold:
        problem = "The phone turned too fast to follow."
        return SPEED.undecided(fast, problem, Hint.MOVE_SMOOTHLY)
    if (noise := _noise(trace.gyro[:: max(round(rate / 60), 1)])) < NOISE.threshold:
        problem = "The gyroscope's readings are smoother than any real sensor's."
        return NOISE.failed(noise, problem)
    if trace.accel is not None:
        weight = float(np.median(np.linalg.norm(trace.accel, axis=1)))
        if bound := _broken_bound(weight, WEAK_GRAVITY, STRONG_GRAVITY):
            problem = f"The accelerometer reads {weight:.1f} where gravity gives 9.8 m/s²."
            return bound.undecided(weight, problem, Hint.SENSOR_UNRELIABLE)
    if (shake := _resting_shake(trace.gyro, rate)) < SHAKE.threshold:
        problem = "The phone is steadier than any hand holds it."
        return SHAKE.undecided(shake, problem, Hint.SENSOR_UNRELIABLE)
    return SHAKE.passed(shake, "The sensors read as real ones in a real hand do.")


def _broken_bound(value: float, least: Measure, most: Measure) -> Measure | None:
    return least if value < least.threshold else most if value > most.threshold else None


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


PLAUSIBILITY = Rule(
    "plausibility",
    1,
    lambda evidence: plausibility(evidence.trace),
    (SHAKE, SLOW_RATE, FAST_RATE, FASTEST_READING, SPEED, NOISE, WEAK_GRAVITY, STRONG_GRAVITY),
    (TRACE,),
    failure="The sensor readings were not those of a real phone",
)
