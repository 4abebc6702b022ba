"""A gyroscope that is dead, stuck, slow, coarse or biased, as its own readings show."""

from dataclasses import replace

import numpy as np

from scoring.check import agreement
from scoring.check.challenge import CHALLENGE
from scoring.check.device.accelerometer import LYING_BELOW, RESTING_BELOW, feels_gravity, is_resting
from scoring.check.device.fault import (
    ON_THE_CLOCK,
    ON_THE_GYROSCOPE,
    Checks,
    Fault,
    has,
    objecting,
)
from scoring.check.gravity import GRAVITY
from scoring.check.plausibility import SLOW_RATE
from scoring.limits import MAX_VIDEO_SECONDS
from scoring.measure.device import readings
from scoring.measure.evidence import END_SLACK_SECONDS, Evidence
from scoring.measure.signals import rms
from scoring.read.trace import MAX_GAP_SECONDS, Trace
from scoring.report import Hint, Outcome

# Seconds without a change, in a hand: of all three axes, and of one.
FROZEN_SECONDS = 0.4
STUCK_SECONDS = 1.5

# Degrees a second. Browsers round to 0.1, and a steady hand shakes by 0.4.
COARSE_FROM = 0.45
# No wrist gains and loses this much within a few readings.
GLITCH_FROM = 150
# A challenge ends where it began, so its readings average about 0.
BIASED_FROM = 2.0

# Readings a second. A clock in seconds or microseconds makes the rate a thousand times out.
_POSSIBLE_RATES = (0.25, 4000)
# The usual gap between two readings, as a share of the mean one.
_BURSTS_BELOW = 0.3


def broken_gyroscope(evidence: Evidence, checks: Checks) -> Fault | None:
    trace = evidence.trace
    if len(trace.times) < 2 or is_resting(trace, LYING_BELOW):
        return _wrong_rate(evidence)
    fault = _wrong_rate(evidence) or _wrong_readings(trace)
    # A gyroscope that the picture bears out is sound enough to say that the phone tilted.
    if fault and has(checks, agreement.MOTION, Outcome.PASS) and is_resting(trace, RESTING_BELOW):
        return replace(fault, spoils=tuple(rule for rule in fault.spoils if rule is not GRAVITY))
    return fault


def silent_gyroscope(evidence: Evidence) -> Fault | None:
    """It reports only noise, while the picture and the accelerometer both say otherwise."""
    trace, alignment = evidence.trace, evidence.alignment
    is_silent = rms(trace.gyro - trace.gyro.mean(axis=0)) < agreement.FROZEN_BELOW
    sweeps = alignment and alignment.layer_speeds[1] > agreement.LEAST_SPEED
    if is_silent and sweeps and feels_gravity(trace) and readings.sway(trace) > RESTING_BELOW:
        problem = "The gyroscope misses turns that the picture and the accelerometer show."
        return Fault(problem, Hint.SENSOR_DEAD)
    return None


def biased_gyroscope(evidence: Evidence, checks: Checks) -> Fault | None:
    """A steady turn that was never made throws the checks that add the turns up."""
    trace, sums = evidence.trace, (CHALLENGE, GRAVITY)
    bias = trace.gyro.mean(axis=0)
    if (size := float(np.linalg.norm(bias))) < BIASED_FROM:
        return None
    level = evidence.with_trace(replace(trace, gyro=trace.gyro - bias))
    thrown = tuple(rule for rule in sums if objecting(checks, [rule]))
    if not thrown or any(rule.judge(level).outcome is not Outcome.PASS for rule in thrown):
        return None
    problem = f"The gyroscope adds a steady {size:.0f}°/s to every reading."
    return Fault(problem, Hint.SENSOR_UNRELIABLE, thrown)


def late_gyroscope(evidence: Evidence) -> Fault | None:
    if (start := float(evidence.trace.times[0])) <= END_SLACK_SECONDS:
        return None
    problem = f"The motion sensors started only after {start:,.1f} s."
    return Fault(problem, Hint.SENSOR_GAPS, (CHALLENGE,))


def _wrong_rate(evidence: Evidence) -> Fault | None:
    trace = evidence.trace
    if len(trace.times) < 4:
        return None
    rate, span = float(1 / np.median(np.diff(trace.times))), float(np.ptp(trace.times))
    gaps = np.diff(trace.times)
    if np.median(gaps) < _BURSTS_BELOW * gaps.clip(max=MAX_GAP_SECONDS).mean():
        problem = "The motion sensor's readings are stamped in bursts, not when they were taken."
        return Fault(problem, Hint.SENSOR_CLOCK)
    if not _POSSIBLE_RATES[0] < rate < _POSSIBLE_RATES[1]:
        problem = "The motion sensor's clock does not count in milliseconds."
        return Fault(problem, Hint.SENSOR_CLOCK, ON_THE_CLOCK)
    if gaps.max() > MAX_VIDEO_SECONDS:
        return Fault("The motion sensor's clock jumps.", Hint.SENSOR_CLOCK, ON_THE_CLOCK)
    if rate <= 1.05 * SLOW_RATE.threshold:
        problem = f"The motion sensors report only {rate:.2g} times a second."
        # The last reading of a slow sensor can come well before the end.
        is_whole = span + 2 / rate > evidence.seconds - END_SLACK_SECONDS
        return Fault(problem, Hint.SENSOR_SLOW, ON_THE_CLOCK if is_whole else ON_THE_GYROSCOPE)
    return None


def _wrong_readings(trace: Trace) -> Fault | None:
    gyro = trace.gyro
    if len(gyro) < 30:
        return None
    if not (step := readings.rounding(gyro)):
        what = "repeats one reading" if gyro.any() else "reports only zeros"
        return Fault(f"The gyroscope {what}: the sensor is blocked or broken.", Hint.SENSOR_DEAD)
    # Readings in a smaller unit have large steps too, and are not coarse for that.
    if step >= COARSE_FROM and step > 0.01 * rms(gyro):
        problem = f"The gyroscope rounds its readings to {step:.2g}°/s, which hides a hand's shake."
        return Fault(problem, Hint.SENSOR_UNRELIABLE)
    if (frozen := readings.longest_freeze(trace.times, gyro)) > FROZEN_SECONDS:
        problem = f"The gyroscope freezes for {frozen:.1f} s: the sensor repeats one reading."
        return Fault(problem, Hint.SENSOR_DEAD)
    if (rate := readings.fresh_rate(trace)) <= 1.05 * SLOW_RATE.threshold:
        problem = f"The motion sensors give a new reading only {rate:.0f} times a second."
        return Fault(problem, Hint.SENSOR_SLOW)
    if axis := readings.stuck_axis(trace.times, gyro, STUCK_SECONDS):
        return Fault(f"The gyroscope is stuck on its {axis} axis.", Hint.SENSOR_DEAD)
    if readings.largest_glitch(gyro) > max(GLITCH_FROM, 5 * np.percentile(np.abs(gyro), 90)):
        problem = "The gyroscope gives a few wild readings: the sensor is faulty."
        return Fault(problem, Hint.SENSOR_UNRELIABLE)
    return None
