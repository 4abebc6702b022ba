"""Were two takes joined? The part of `continuity` that looks at single frames."""

from scoring.check.rule import Finding, Measure, Side
from scoring.measure.cuts import Cuts, find_cuts
from scoring.measure.evidence import Evidence
from scoring.report import Hint

# Degrees that the picture may jump in one step. Two takes seldom meet within half a degree.
JUMP = Measure("jump", "Unexplained jump", 0.25, "°", Side.AT_MOST)
CERTAIN_JUMP = 1.5

# The share of the picture that one step may replace. Another face alone is about 0.05.
REPLACED = Measure("replaced", "Picture replaced in one frame", 0.02, "%", Side.AT_MOST, ceiling=1)
CERTAINLY_REPLACED = 0.1

MEASURES = (JUMP, REPLACED)


def seam(evidence: Evidence) -> Finding:
    cuts = find_cuts(evidence.footage, evidence.flow, evidence.alignment, evidence.trace)
    return judged(cuts, is_aligned=evidence.alignment is not None)


def is_stark(seam: Finding) -> bool:
    """Whether so much was replaced that any other sign of a cut settles it."""
    return seam.measure is REPLACED and (seam.value or 0) > CERTAINLY_REPLACED


def judged(cuts: Cuts, is_aligned: bool) -> Finding:
    replaced, jump = cuts.replaced, cuts.jump
    changes = f"The picture changes abruptly at {replaced.time:.1f} s, as at a cut."
    jumps = f"The picture jumps at {jump.time:.1f} s although the phone does not."
    # A lamp that comes on, or a finger on the lens, changes the picture but leaves it in place.
    moves_too = jump.step == replaced.step and jump.size > JUMP.threshold and not jump.is_relit
    if replaced.size > CERTAINLY_REPLACED and moves_too:
        return REPLACED.failed(replaced.size, changes)
    if jump.size > CERTAIN_JUMP and not jump.is_relit:
        return JUMP.failed(jump.size, jumps)
    if replaced.size > REPLACED.threshold:
        return REPLACED.undecided(replaced.size, changes, Hint.KEEP_IN_VIEW)
    if jump.size > JUMP.threshold:
        return JUMP.undecided(jump.size, jumps, Hint.KEEP_IN_VIEW)
    one_take = "The video is one take, without a cut."
    if not is_aligned:
        return REPLACED.passed(replaced.size, one_take)
    return JUMP.passed(jump.size, one_take)
