"""Sensors that work, but in other axes, another unit or on another clock than they should.

A match under such a convention shows whose fault it is. It never makes a check pass: the challenge
is answered by the trace as it came, or not at all.
"""

from dataclasses import replace

from scoring.check import agreement, quality
from scoring.check.challenge import CHALLENGE, challenge
from scoring.check.device.accelerometer import RESTING_BELOW
from scoring.check.device.fault import (
    AGREEMENT,
    ON_THE_ACCELEROMETER,
    ON_THE_CLOCK,
    ON_THE_GYROSCOPE,
    Checks,
    Fault,
    has,
    objecting,
)
from scoring.check.gravity import GRAVITY, gravity
from scoring.measure.device import conventions
from scoring.measure.device.conventions import AXES, OF_A_CAMERA, Convention
from scoring.measure.device.readings import sway
from scoring.measure.evidence import END_SLACK_SECONDS, Evidence
from scoring.measure.inertia import measure_inertia
from scoring.report import Hint, Outcome

# Another convention must raise a correlation by this much. Chance alone adds a little.
LEAST_GAIN = 0.15

# Of a stabilised sweep. At their best axes and offset, unrelated moves seldom reach it.
LOOSEST_SWEEP = 0.75

# It must leave at most this share of what a stabilised sweep left unexplained.
MOST_LEFT = 0.5

# Face heights for each radian. A print has none, and noise gives its match either sign.
LEAST_DOME = 0.02

# Tighter than `gravity` itself, since several conventions get a try.
MOST_DOUBT = 0.15

# Seconds. The capture format allows the clocks to be this far apart.
ALLOWED_OFFSET = 0.5

_COMPARISONS = (quality.LENGTH, quality.TRACKING, *AGREEMENT)


def against_the_picture(evidence: Evidence, checks: Checks) -> Fault | None:
    if not objecting(checks, _COMPARISONS) and _face_turn(evidence) > -agreement.UNRELATED_BELOW:
        return _answers_late(evidence, checks)
    trace, sensors_agree = evidence.trace, has(checks, GRAVITY, Outcome.PASS)
    proposals = conventions.matching_the_picture(
        evidence.flow, evidence.shapes, trace, evidence.video.seconds
    )
    if sensors_agree:
        proposals.sort(key=lambda each: (not OF_A_CAMERA[each.axes], each.clock_rate != 1))
    for convention in proposals:
        reread = evidence.with_trace(conventions.opening(convention.apply(trace, sensors_agree)))
        if _explains(reread, evidence, convention):
            return _named(convention, reread, evidence, checks)
    return _stamped_elsewhere(evidence, checks)


def against_gravity(evidence: Evidence, checks: Checks) -> Fault | None:
    trace = evidence.trace
    if not objecting(checks, ON_THE_ACCELEROMETER) or has(checks, GRAVITY, Outcome.PASS):
        return None
    # An accelerometer that feels no tilt contradicts a tilting gyroscope in any axes.
    if len(trace.times) < 30 or sway(trace) < RESTING_BELOW:
        return None
    for convention in conventions.matching_gravity(trace):
        inertia = measure_inertia(convention.apply(trace), evidence.video.seconds)
        follows = gravity(inertia, was_challenged=True).outcome is Outcome.PASS
        is_other = convention.axes or convention.unit != 1
        if is_other and follows and inertia and inertia.doubt <= MOST_DOUBT:
            differ = "axes" if convention.axes else "units"
            problem = f"The accelerometer and the gyroscope report in different {differ}."
            # Either of the two may be the one that is wrong.
            reread = evidence.with_trace(replace(convention, start=0).apply(trace))
            is_gyroscope = objecting(checks, AGREEMENT) and not _contradicts(reread)
            spoils = ON_THE_GYROSCOPE if is_gyroscope else ON_THE_ACCELEROMETER
            return Fault(problem, Hint.SENSOR_MISREAD, spoils)
    return None


def _explains(reread: Evidence, plain: Evidence, convention: Convention) -> bool:
    if (new := reread.alignment) is None:
        return False
    old = plain.alignment
    motion, tremor = (old.motion, old.tremor) if old else (0.0, 0.0)
    if new.tremor >= agreement.SHAKE.threshold:
        # Tremor is brought to one loudness, so it can match in the wrong unit too.
        better = new.tremor >= tremor + LEAST_GAIN or new.motion >= motion + 2 * LEAST_GAIN
        if better or convention.unit != 1:
            return True
    face, old_face = _face_turn(reread), _face_turn(plain)
    if _contradicts(reread) or face < min(old_face, agreement.SWEEP.threshold) - 2 * LEAST_GAIN:
        return False
    steadied = reread.stabiliser
    if face >= max(agreement.SWEEP.threshold, old_face + LEAST_GAIN) and steadied.shares_shake:
        return True
    if steadied.fit < agreement.LOOSEST_FIT:
        # A subject that moves loosens the fit, so the gain has to be far larger.
        return new.motion >= max(LOOSEST_SWEEP, motion + 2 * LEAST_GAIN)
    if old is None or new.motion >= motion + LEAST_GAIN or face >= old_face + 2 * LEAST_GAIN:
        return True
    # A small drift leaves the sweeps alike, so only a match that would pass can show it.
    if any(rule.judge(reread).outcome is Outcome.INCONCLUSIVE for rule in AGREEMENT):
        return False
    closer = 1 - steadied.fit <= MOST_LEFT * (1 - plain.stabiliser.fit)
    return closer or steadied.shake_match >= max(1, plain.stabiliser.shake_match + 2 * LEAST_GAIN)


def _face_turn(evidence: Evidence) -> float:
    """0 for a face too flat to say which way it turned."""
    relief = evidence.relief
    is_clear = relief and abs(relief.dome.value) > max(3 * relief.dome.doubt, LEAST_DOME)
    return relief.match if relief and is_clear else 0.0


def _contradicts(evidence: Evidence) -> bool:
    if evidence.alignment is None:
        return False
    return any(rule.judge(evidence).outcome is Outcome.FAIL for rule in AGREEMENT)


def _named(convention: Convention, reread: Evidence, plain: Evidence, checks: Checks) -> Fault:
    found = []
    if convention.axes:
        found.append(_other_axes(convention, plain, checks))
    if convention.unit != 1:
        unit = "radians" if convention.unit > 1 else "a smaller unit"
        found.append((f"The gyroscope reports in {unit}, not in degrees.", Hint.SENSOR_MISREAD))
    offset = convention.start + reread.aligned.offset
    if abs(offset) > ALLOWED_OFFSET + 0.2 or (not found and convention.clock_rate == 1):
        found.append((_clocks_apart(offset), Hint.SENSOR_CLOCK))
    if abs(drift := convention.clock_rate - 1) > 0.01 or not found:
        pace = f"{abs(drift):.1%} {'fast' if drift > 0 else 'slow'}"
        found.append((f"The motion sensor's clock runs {pace}.", Hint.SENSOR_CLOCK))
    return Fault(" ".join(problem for problem, _ in found), found[0][1], ON_THE_CLOCK)


def _other_axes(convention: Convention, plain: Evidence, checks: Checks) -> tuple[str, Hint]:
    """The picture's fault if a camera could cause it, and the sensors agree with each other."""
    turn = AXES[convention.axes]
    if not OF_A_CAMERA[convention.axes] or has(checks, GRAVITY, Outcome.FAIL):
        return "The gyroscope reports in other axes than the device's.", Hint.SENSOR_MISREAD
    if turn[2, 2] > 0:
        amount = "a half" if turn[0, 0] else "a quarter"
        problem = f"The picture is {amount} turn from the screen angle that the device reported."
        return problem, Hint.PICTURE_TURNED
    # The two cameras pan alike about the screen's upright axis.
    upright = 0 if plain.trace.screen_angle % 180 else 1
    if turn[upright, upright] > 0:
        return "The device recorded with the other camera than it was asked to.", Hint.WRONG_CAMERA
    return "The device recorded a mirrored picture.", Hint.PICTURE_TURNED


def _stamped_elsewhere(evidence: Evidence, checks: Checks) -> Fault | None:
    """A whole trace that lies beside the video names its clock without any match."""
    trace = evidence.trace
    start, span = float(trace.times[0]), float(trace.times[-1] - trace.times[0])
    if abs(start) <= END_SLACK_SECONDS or abs(span - evidence.video.seconds) > END_SLACK_SECONDS:
        return None
    reread = evidence.with_trace(Convention(start=start).apply(trace))
    failed = any(has(checks, rule, Outcome.FAIL) for rule in AGREEMENT)
    if failed and _contradicts(reread):
        return None
    return Fault(_clocks_apart(start), Hint.SENSOR_CLOCK, ON_THE_CLOCK)


def _answers_late(evidence: Evidence, checks: Checks) -> Fault | None:
    """The fit reaches a little further than the prompts allow for."""
    offset = evidence.alignment.offset if evidence.alignment else 0.0
    if abs(offset) <= ALLOWED_OFFSET or not objecting(checks, [CHALLENGE]):
        return None
    if challenge(Convention(start=offset).apply(evidence.trace)).outcome is not Outcome.PASS:
        return None
    return Fault(_clocks_apart(offset), Hint.SENSOR_CLOCK, (CHALLENGE,))


def _clocks_apart(offset: float) -> str:
    side = "ahead of" if offset > 0 else "behind"
    return f"The motion sensor's clock is {abs(offset):,.1f} s {side} the video's."
