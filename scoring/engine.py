"""Capture in, report out."""

from dataclasses import replace
from pathlib import Path

from scoring.checks import quality
from scoring.checks.challenge import challenge
from scoring.checks.motion import MOTION, motion
from scoring.checks.tremor import TREMOR, tremor
from scoring.curves import curves
from scoring.evidence import Evidence, measure
from scoring.expected import Expected
from scoring.report import Check, Outcome, Report
from scoring.trace import Camera, read_trace
from scoring.verdict import conclusions
from scoring.video.reader import Video


def score(video: Path, imu: Path, expected: Expected | None = None) -> Report:
    """Decodes in this process; `scoring.isolation` is for files that a stranger sent."""
    trace = read_trace(imu)
    seconds = max(float(trace.times[-1]), 0.001)
    if expected:
        trace = replace(trace, camera=Camera(expected.camera), prompts=expected.prompts)
        seconds = expected.duration_ms / 1000
    return judge(measure(Video(video), trace, seconds))


def judge(evidence: Evidence) -> Report:
    return Report(
        **conclusions(_tier_1(evidence)),
        correlation_value=round(evidence.alignment.motion, 3) if evidence.alignment else 0.0,
        video=evidence.video,
        curves=curves(evidence),
    )


def _tier_1(evidence: Evidence) -> list[Check]:
    basics = [quality.length(evidence), quality.light(evidence), quality.tracking(evidence)]
    if evidence.alignment and all(check.outcome is Outcome.PASS for check in basics):
        agreement = [motion(evidence.alignment), tremor(evidence.alignment)]
    else:
        reason = "The capture is too poor to compare picture and gyroscope."
        agreement = [MOTION.skipped(reason), TREMOR.skipped(reason)]
    return [*basics, *agreement, challenge(evidence.trace)]
