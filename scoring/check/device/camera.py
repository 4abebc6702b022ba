"""Cameras that leave a seam which nobody cut, or a shake which no hand made."""

import numpy as np

from scoring.check import seams
from scoring.check.device.fault import ON_THE_PICTURE, Checks, Fault, objecting
from scoring.check.quality import TRACKING
from scoring.measure.cuts import find_cuts
from scoring.measure.device.lens import lens_switches
from scoring.measure.device.stalls import stalled_seconds
from scoring.measure.evidence import Evidence
from scoring.report import Hint, Outcome

# The share of frames that come in bursts. Those of a phone that keeps up never do.
MOST_IN_BURSTS = 0.1
# Seconds. A shorter stall is within what the search for cuts allows a frame's stamp.
STALLED_FROM = 0.08


def stuttering(evidence: Evidence, checks: Checks) -> Fault | None:
    """A busy phone stamps a frame when it gets round to it, or fills a gap with copies."""
    spoils = (TRACKING, *ON_THE_PICTURE)
    if not objecting(checks, spoils):
        return None
    gaps = np.diff(evidence.flow.stamps)
    if np.mean(gaps < gaps.mean() / 4) > MOST_IN_BURSTS:
        problem = "The video's frames came in bursts, as on a phone that is too busy to record."
    elif (seconds := stalled_seconds(evidence.footage, evidence.alignment)) >= STALLED_FROM:
        problem = f"The camera stalled for {seconds:.1f} s while the phone moved."
    else:
        return None
    return Fault(problem, Hint.VIDEO_STUTTERED, spoils)


def switched_lens(evidence: Evidence, checks: Checks) -> Fault | None:
    if not objecting(checks, ON_THE_PICTURE) or len(evidence.footage.thumbnails) < 2:
        return None
    measured = evidence.footage, evidence.flow, evidence.alignment, evidence.trace
    cuts = find_cuts(*measured)
    suspects = [seam.step for seam in (cuts.replaced, cuts.jump) if seam.size]
    if not (switches := lens_switches(evidence.footage.thumbnails, suspects)):
        return None
    # One switch does not excuse a cut somewhere else.
    others = find_cuts(*measured, apart_from=[switch.step for switch in switches])
    if seams.judged(others, is_aligned=True).outcome is Outcome.FAIL:
        return None
    first = switches[0]
    change = f"{abs(first.zoom - 1):.0%} {'larger' if first.zoom > 1 else 'smaller'}"
    time = evidence.flow.stamps[first.step + 1]
    problem = f"The view becomes {change} at {time:.1f} s, as when a phone switches lens."
    return Fault(problem, Hint.LENS_SWITCHED, ON_THE_PICTURE)
