"""Can this capture be judged at all? These checks never fail anyone."""

from dataclasses import replace

import numpy as np

from scoring.arrays import Floats
from scoring.check.rule import TRACE, Finding, Measure, Need, Rule
from scoring.measure.evidence import END_SLACK_SECONDS, Evidence
from scoring.measure.signals import integrate, sample
from scoring.measure.subject.light import LEAST_BRIGHTNESS
from scoring.report import Hint, Outcome

# Over less than this, a chance match between picture and gyroscope is too likely.
SECONDS = Measure("seconds", "Shorter of video and trace", 2.5, " s")

BRIGHTNESS = Measure("brightness", "Brightness, from 0 to 255", LEAST_BRIGHTNESS, ceiling=255)

# Edges this much steeper than their own blur are under about 8 pixels wide at 480x640.
STEEPNESS = Measure(
    "steepness", "Edge steepness against a blurred copy", 1.2, "\N{MULTIPLICATION SIGN}"
)

# The share of the phone's turning that the picture must have witnessed. Without it, a forger
# could blank the video during every move.
WITNESSED = Measure("witnessed", "Turning seen in the picture", 0.7, "%", ceiling=1)


def length(evidence: Evidence) -> Finding:
    needed = max(SECONDS.threshold, round(evidence.seconds - END_SLACK_SECONDS, 1))
    measure = replace(SECONDS, threshold=needed)
    lengths = {"video": evidence.video.seconds}
    if evidence.has_trace:
        lengths["motion trace"] = float(evidence.trace.times[-1])
    part, seconds = min(lengths.items(), key=lambda item: item[1])
    if seconds < needed:
        problem = f"The {part} is too short or was cut off: it ends after {seconds:.1f} s."
        return measure.undecided(seconds, problem, Hint.TOO_SHORT)
    if not evidence.has_trace:
        return measure.passed(seconds, "The video is long enough.")
    return measure.passed(seconds, "The video and the motion trace both run to the end.")


def light(evidence: Evidence) -> Finding:
    brightness = evidence.brightness
    if brightness < BRIGHTNESS.threshold:
        return BRIGHTNESS.undecided(brightness, "The picture is too dark to judge.", Hint.TOO_DARK)
    return BRIGHTNESS.passed(brightness, "The picture is bright enough.")


def sharpness(evidence: Evidence) -> Finding:
    steepness = evidence.sharpness
    if steepness == 0:
        return STEEPNESS.undecided(steepness, "The picture is blank.", Hint.LITTLE_TEXTURE)
    if steepness < STEEPNESS.threshold:
        problem = "The picture is too blurred to judge."
        return STEEPNESS.undecided(steepness, problem, Hint.TOO_BLURRED)
    return STEEPNESS.passed(steepness, "The picture is sharp enough.")


def tracking(evidence: Evidence) -> Finding:
    share = _witnessed_share(evidence)
    if share >= WITNESSED.threshold:
        return WITNESSED.passed(share, "The picture has enough detail to follow its movement.")
    if evidence.trace.silent_seconds > 0.15 * evidence.seconds:
        problem = "The motion sensors fell silent for part of the capture."
        return WITNESSED.undecided(share, problem, Hint.SENSOR_GAPS)
    if evidence.face_left:
        problem = "The face left the picture, which then had too little detail to follow."
        return WITNESSED.undecided(share, problem, Hint.KEEP_IN_VIEW)
    problem = "The picture has too little detail to follow its movement."
    return WITNESSED.undecided(share, problem, Hint.LITTLE_TEXTURE)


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


LENGTH = Rule("length", 1, length, (SECONDS,))
LIGHT = Rule("light", 1, light, (BRIGHTNESS,))
SHARPNESS = Rule("sharpness", 1, sharpness, (STEEPNESS,))
TRACKING = Rule("tracking", 1, tracking, (WITNESSED,), needs=(TRACE,))
RULES = (LENGTH, LIGHT, SHARPNESS, TRACKING)

# What sets the picture against the gyroscope needs this, so that a poor capture fails nothing.
FIT_TO_JUDGE = Need(
    lambda evidence: all(rule.run(evidence).outcome is not Outcome.INCONCLUSIVE for rule in RULES),
    "The capture is too poor for this check.",
)
