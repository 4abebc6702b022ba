"""Is it the device's fault? Asked once the checks have run, and only if one of them objects.

A fault turns the objections of the checks that it spoils into inconclusive ones that name it. It
never turns anything into a pass, so a forger gains nothing by faking one.
"""

from dataclasses import replace

from scoring.check.device import accelerometer, camera, gyroscope, misreading
from scoring.check.device.doubt import in_doubt
from scoring.check.device.fault import ON_THE_CLOCK, Checks, Fault, objecting
from scoring.measure.evidence import Evidence
from scoring.report import Check, Hint, Outcome


def find_faults(evidence: Evidence, checks: Checks) -> list[Fault]:
    """The most basic first. One that no check stumbled over is left out."""
    if not objecting(checks, ON_THE_CLOCK):
        return []
    found = _of_the_sensors(evidence, checks) if evidence.has_trace else []
    found += [camera.stuttering(evidence, checks), camera.switched_lens(evidence, checks)]
    return [fault for fault in found if fault and objecting(checks, fault.spoils)]


def excused(evidence: Evidence, checks: Checks, faults: list[Fault]) -> dict[str, Check]:
    result = dict(checks) | in_doubt(evidence, checks)
    for fault in reversed(faults):
        for check in objecting(checks, fault.spoils):
            # No fault makes one face into another, so the partner still reads that it changed.
            if check.hint is Hint.FACE_CHANGED:
                continue
            result[check.name] = replace(
                check, outcome=Outcome.INCONCLUSIVE, explanation=fault.explanation
            )
    # Whatever else went wrong, no other advice helps while the fault remains.
    return {
        name: replace(check, hint=faults[0].hint)
        if faults and check.outcome is Outcome.INCONCLUSIVE
        else check
        for name, check in result.items()
    }


def _of_the_sensors(evidence: Evidence, checks: Checks) -> list[Fault | None]:
    found = [
        gyroscope.broken_gyroscope(evidence, checks)
        or misreading.against_the_picture(evidence, checks)
        or gyroscope.biased_gyroscope(evidence, checks)
        or gyroscope.late_gyroscope(evidence),
        accelerometer.broken_accelerometer(evidence),
    ]
    if any(found):
        return found
    return [misreading.against_gravity(evidence, checks) or gyroscope.silent_gyroscope(evidence)]
