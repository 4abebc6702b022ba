"""A phone that switches lens leaves a seam which nobody cut."""

from scoring.check import seams
from scoring.check.device.fault import ON_THE_PICTURE, Checks, Fault, objecting
from scoring.measure.cuts import find_cuts
from scoring.measure.device.lens import lens_switches
from scoring.measure.evidence import Evidence
from scoring.report import Hint, Outcome


def switched_lens(evidence: Evidence, checks: Checks) -> Fault | None:
    if not objecting(checks, ON_THE_PICTURE):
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
