"""Capture in, report out."""

from dataclasses import replace
from pathlib import Path

from scoring import reuse
from scoring.check import agreement, depth, quality
from scoring.check.challenge import challenge
from scoring.check.continuity import CONTINUITY, continuity
from scoring.check.gravity import gravity
from scoring.check.plausibility import plausibility
from scoring.check.texture import texture
from scoring.conclude.curves import curves
from scoring.conclude.verdict import conclusions
from scoring.expected import Expected
from scoring.measure.evidence import Evidence
from scoring.read.trace import Camera, read_trace
from scoring.read.video import Video
from scoring.report import Check, Hint, Outcome, Report


def score(video: Path, imu: Path, expected: Expected | None = None) -> Report:
    """Decodes in this process; `scoring.isolation` is for files that a stranger sent."""
    trace = read_trace(imu)
    seconds = max(float(trace.times[-1]), 0.001)
    if expected:
        trace = replace(trace, camera=Camera(expected.camera), prompts=expected.prompts)
        seconds = expected.duration_ms / 1000
    return judge(Evidence.gather(Video(video), trace, seconds))


def judge(evidence: Evidence) -> Report:
    basics = [check(evidence) for check in quality.CHECKS]
    checks = [
        *basics,
        *_comparisons(evidence, all(check.outcome is Outcome.PASS for check in basics)),
        *_running_sums(evidence),
        plausibility(evidence.trace),
        texture(evidence),
        reuse.NO_HISTORY,
    ]
    motion = next(check.value for check in checks if check.name == agreement.MOTION.name)
    return Report(
        **conclusions(sorted(checks, key=lambda check: check.tier)),
        correlation_value=motion or 0.0,
        video=evidence.video,
        curves=curves(evidence),
        fingerprints=reuse.fingerprints(evidence.flow, evidence.trace),
        best_frame=evidence.footage.best_frame,
    )


def _running_sums(evidence: Evidence) -> list[Check]:
    """The checks that add the gyroscope's turns up, and so are thrown by a gap in the trace."""
    trace = evidence.trace
    checks = [challenge(trace), gravity(evidence.inertia, was_challenged=bool(trace.prompts))]
    problem = "The motion sensors fell silent for part of the capture."
    return [
        replace(check, outcome=Outcome.INCONCLUSIVE, explanation=problem, hint=Hint.SENSOR_GAPS)
        if trace.silent_seconds and check.outcome is Outcome.FAIL
        else check
        for check in checks
    ]


def _comparisons(evidence: Evidence, is_fit_to_judge: bool) -> list[Check]:
    """The checks that set the picture against the gyroscope. A poor capture fails none of them."""
    alignment = evidence.alignment
    is_face = evidence.trace.camera is Camera.USER
    if alignment and is_fit_to_judge:
        return [
            *agreement.agreement(evidence, alignment),
            continuity(evidence, alignment),
            depth.relief(evidence.relief) if is_face else depth.parallax(evidence, alignment),
        ]
    reason = "The capture is too poor for this check."
    return [
        agreement.MOTION.skipped(reason, alignment.motion if alignment else None),
        *(rule.skipped(reason) for rule in (agreement.TREMOR, agreement.STABILISATION, CONTINUITY)),
        (depth.RELIEF if is_face else depth.PARALLAX).undecided(
            None, "The subject's depth could not be measured.", Hint.MOVE_AROUND
        ),
    ]
