"""Can this capture be judged at all? These checks never fail anyone."""

import numpy as np

from scoring.arrays import Floats
from scoring.check.rule import Rule
from scoring.measure.evidence import END_SLACK_SECONDS, Evidence
from scoring.measure.signals import integrate, sample
from scoring.report import Check, Hint

# Over less than this, a chance match between picture and gyroscope is too likely.
LENGTH = Rule("length", tier=1, threshold=2.5)

# Of 255. Below it, sensor noise and compression swamp a face.
LIGHT = Rule("light", tier=1, threshold=32)

# Edges this much steeper than their own blur are under about 8 pixels wide at 480x640.
SHARPNESS = Rule("sharpness", tier=1, threshold=1.2)

# The share of the phone's turning that the picture must have witnessed. Without it, a forger
# could blank the video during every move.
TRACKING = Rule("tracking", tier=1, threshold=0.7)


def length(evidence: Evidence) -> Check:
    needed = max(LENGTH.threshold, round(evidence.seconds - END_SLACK_SECONDS, 1))
    rule = Rule(LENGTH.name, LENGTH.tier, needed)
    lengths = {"video": evidence.video.seconds, "motion trace": float(evidence.trace.times[-1])}
    part, seconds = min(lengths.items(), key=lambda item: item[1])
    if seconds < needed:
        problem = f"The {part} is too short or was cut off: it ends after {seconds:.1f} s."
        return rule.undecided(seconds, problem, Hint.TOO_SHORT)
    return rule.passed(seconds, "The video and the motion trace both run to the end.")


def light(evidence: Evidence) -> Check:
    brightness = evidence.brightness
    if brightness < LIGHT.threshold:
        return LIGHT.undecided(brightness, "The picture is too dark to judge.", Hint.TOO_DARK)
    return LIGHT.passed(brightness, "The picture is bright enough.")


def sharpness(evidence: Evidence) -> Check:
    steepness = evidence.sharpness
    if steepness == 0:
        return SHARPNESS.undecided(steepness, "The picture is blank.", Hint.LITTLE_TEXTURE)
    if steepness < SHARPNESS.threshold:
        problem = "The picture is too blurred to judge."
        return SHARPNESS.undecided(steepness, problem, Hint.TOO_BLURRED)
    return SHARPNESS.passed(steepness, "The picture is sharp enough.")


def tracking(evidence: Evidence) -> Check:
    share = _witnessed_share(evidence)
    if share >= TRACKING.threshold:
        return TRACKING.passed(share, "The picture has enough detail to follow its movement.")
    if evidence.trace.silent_seconds > 0.15 * evidence.seconds:
        problem = "The motion sensors fell silent for part of the capture."
        return TRACKING.undecided(share, problem, Hint.SENSOR_GAPS)
    problem = "The picture has too little detail to follow its movement."
    return TRACKING.undecided(share, problem, Hint.LITTLE_TEXTURE)


CHECKS = (length, light, sharpness, tracking)


def _witnessed_share(evidence: Evidence) -> float:
    alignment, trace = evidence.alignment, evidence.trace
    if alignment is None:
        return 0.0
    # The constant makes a still phone's seconds count too.
    path = integrate(trace.times, np.linalg.norm(trace.gyro, axis=1, keepdims=True) + 5)

    def travelled(times: Floats) -> Floats:
        return sample(trace.times, path, times.clip(0, evidence.seconds))

    middles, halves = (
        alignment.times[alignment.usable],
        alignment.steps.durations[alignment.usable] / 2,
    )
    seen = travelled(middles + halves) - travelled(middles - halves)
    return float(seen.sum() / (np.ptp(travelled(np.array([0, evidence.seconds]))) + 1e-9))
