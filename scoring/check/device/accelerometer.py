"""An accelerometer that is dead, stuck, coarse or in another unit."""

import numpy as np

from scoring.check.device.fault import ON_THE_ACCELEROMETER, Fault
from scoring.check.plausibility import STRONG_GRAVITY, WEAK_GRAVITY
from scoring.measure.device import readings
from scoring.measure.evidence import Evidence
from scoring.read.trace import Trace
from scoring.report import Hint

# Its readings are rounded to more than a resting hand shakes it, so they can stand still for long.
FROZEN_SECONDS = 2.5
STUCK_SHARE = 0.6

# In m/s². A move tilts gravity by about 2.5.
COARSE_FROM = 0.9

# Degrees of `sway`. A resting hand gives up to 1.3, and a challenge 4 and more.
RESTING_BELOW = 2.0
LYING_BELOW = 0.3

# Standard deviations of `frame_beat`. Real gyroscopes stay under 3, and most computed ones pass 10.
COPIED_FROM = 6


def broken_accelerometer(evidence: Evidence) -> Fault | None:
    trace = evidence.trace
    if trace.accel is None or len(trace.times) < 2:
        return None

    def fault(problem: str, hint: Hint) -> Fault:
        return Fault(f"The accelerometer {problem}.", hint, ON_THE_ACCELEROMETER)

    if not trace.accel.any():
        return fault("reports only zeros: the sensor is blocked or broken", Hint.SENSOR_DEAD)
    if feels_gravity(trace) and (step := readings.rounding(trace.accel)) >= COARSE_FROM:
        return fault(f"rounds its readings to {step:.2g} m/s²", Hint.SENSOR_UNRELIABLE)
    if readings.longest_freeze(trace.times, trace.accel) > FROZEN_SECONDS:
        # A forger who computes the gyroscope from the video writes the same constant.
        if evidence.alignment and readings.frame_beat(evidence.alignment, trace) >= COPIED_FROM:
            return None
        return fault("repeats one reading: the sensor is frozen", Hint.SENSOR_DEAD)
    if is_resting(trace, LYING_BELOW):
        return None
    if axis := readings.stuck_axis(
        trace.times, trace.accel, STUCK_SHARE * float(np.ptp(trace.times))
    ):
        return fault(f"is stuck on its {axis} axis", Hint.SENSOR_DEAD)
    if not feels_gravity(trace):
        weight = f"reads {_weight(trace):.1f} where gravity gives 9.8 m/s²"
        return fault(f"{weight}: it uses another unit, or leaves gravity out", Hint.SENSOR_MISREAD)
    return None


def is_resting(trace: Trace, degrees: float) -> bool:
    """Whether a working accelerometer says that the phone did not tilt."""
    if trace.accel is None or not feels_gravity(trace):
        return False
    return bool(np.ptp(trace.accel, axis=0).any()) and readings.sway(trace) < degrees


def feels_gravity(trace: Trace) -> bool:
    return WEAK_GRAVITY.threshold <= _weight(trace) <= STRONG_GRAVITY.threshold


def _weight(trace: Trace) -> float:
    return 0.0 if trace.accel is None else float(np.median(np.linalg.norm(trace.accel, axis=1)))
