"""Where the picture bears out neither the gyroscope's axes nor its clock, both are in doubt."""

from dataclasses import replace

from scoring.check import agreement
from scoring.check.challenge import CHALLENGE, challenge
from scoring.check.device.fault import DEPTH, Checks, has
from scoring.measure.device.conventions import AXES, Convention
from scoring.measure.evidence import Evidence
from scoring.read.trace import Trace
from scoring.report import Check, Hint, Outcome

# A sweep with one of its two axes wrong stays below this.
BORNE_OUT_FROM = 0.7


def in_doubt(evidence: Evidence, checks: Checks) -> dict[str, Check]:
    """The failed checks that a fault could explain, although none could be shown."""
    found = evidence.alignment
    if found and (found.motion >= BORNE_OUT_FROM or found.tremor >= agreement.SHAKE.threshold):
        return {}
    if any(has(checks, rule, Outcome.FAIL) for rule in (agreement.MOTION, agreement.TREMOR)):
        return {}
    doubts = {
        rule.name: ("The subject shows no depth", Hint.MOVE_AROUND)
        for rule in DEPTH
        if has(checks, rule, Outcome.FAIL)
    }
    if has(checks, CHALLENGE, Outcome.FAIL) and _could_answer(evidence.trace):
        doubts[CHALLENGE.name] = "The phone seems to have made other moves", Hint.FOLLOW_PROMPTS
    return {
        name: replace(
            checks[name],
            outcome=Outcome.INCONCLUSIVE,
            explanation=f"{problem}, but the picture does not bear out the gyroscope's axes.",
            hint=hint,
        )
        for name, (problem, hint) in doubts.items()
    }


def _could_answer(trace: Trace) -> bool:
    # The sign of the third axis makes no difference to the moves.
    return any(
        challenge(Convention(axes, start=start).apply(trace)).outcome is Outcome.PASS
        for start in {0.0, round(float(trace.times[0]), 1)}
        for axes in range(0, len(AXES), 2)
    )
