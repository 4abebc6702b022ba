"""Do picture and sensors tell one story? Three checks, each of which can speak for another."""

from dataclasses import replace

import numpy as np

from scoring.check.rule import Rule
from scoring.measure.alignment import Alignment
from scoring.measure.evidence import Evidence
from scoring.measure.signals import rms
from scoring.measure.stabiliser import Stabiliser, measure_stabiliser
from scoring.report import Check, Hint, Outcome

# Genuine captures reach 0.9 and more; the margin is for passers-by and a subject that moves.
MOTION = Rule("motion", tier=1, threshold=0.85, scale=(0, 1))

# Unrelated movements reach about 0.3, given the freedom of the fitted offset.
UNRELATED_BELOW = 0.5

# Degrees a second. A challenge averages about 18 and a resting hand about 2.
LEAST_SPEED = 3.0
FROZEN_BELOW = 1.5

# A head that turns before a resting phone moves one layer at up to about 4 degrees a second.
SWEEPING_LAYER_SPEED = 6.0

# A forger can copy a sweep, but not its shake. Two hands reach about 0.25, one 0.55 and more.
TREMOR = Rule("tremor", tier=1, threshold=0.45, scale=(0, 0.9))
CONTRADICTS_BELOW = 0.33

# A picture with less than this share of the hand's shake has been stabilised.
STEADIED_BELOW = 0.5
CALMER_BELOW = 0.8

# With no tremor left, only the sweep tells hands apart. A practised copy reaches 0.988.
STABILISATION = Rule("stabilisation", tier=1, threshold=0.993, scale=(0.5, 1))

# The more clearly the hand's shake remains, the more loosely the sweep may fit, down to this.
LOOSEST_FIT = 0.9
CLEAR_SHAKE_MATCH = 1.4

# A sweep that fits this well is not called a forgery, whatever shakes the picture.
BEYOND_BLAME = 0.975


def agreement(evidence: Evidence, alignment: Alignment) -> list[Check]:
    if alignment.motion >= MOTION.threshold and alignment.tremor >= TREMOR.threshold:
        # The usual case, which is spared the cost of the stabiliser's model.
        stabiliser = None
        steadied = STABILISATION.skipped("The picture shows the hand's shake, so it is not needed.")
    else:
        stabiliser = measure_stabiliser(evidence, alignment)
        steadied = _stabilisation(stabiliser)
    vouches = steadied.outcome is Outcome.PASS
    return [
        _motion(evidence, alignment, stabiliser, vouches),
        _tremor(alignment.tremor, stabiliser, vouches),
        steadied,
    ]


def _motion(
    evidence: Evidence, alignment: Alignment, stabiliser: Stabiliser | None, vouches: bool
) -> Check:
    r, has_tremor = alignment.motion, alignment.tremor >= TREMOR.threshold
    # Shared shake shows that both came from one phone, however poorly the sweeps match.
    same_phone = has_tremor or bool(stabiliser and stabiliser.shares_shake)
    slowest, fastest = alignment.layer_speeds
    if rms(alignment.gyro[alignment.usable]) < LEAST_SPEED:
        sweeps = slowest > LEAST_SPEED or fastest > SWEEPING_LAYER_SPEED
        if sweeps and not same_phone and r < UNRELATED_BELOW:
            return MOTION.failed(r, "The picture moves while the phone is still.")
        return MOTION.undecided(r, "The phone moved too little to judge.", Hint.LITTLE_MOVEMENT)
    if r >= MOTION.threshold:
        return MOTION.passed(r, "The picture turns as the gyroscope says.")
    fit = stabiliser.fit if stabiliser else 0.0
    if (vouches or has_tremor) and r >= UNRELATED_BELOW and fit >= LOOSEST_FIT:
        return MOTION.passed(fit, "The picture follows the gyroscope's smoothed turn.")
    # Before a blank wall a good arc leaves nothing to sweep past, but the face still turns.
    relief = evidence.relief
    if has_tremor and relief and relief.match >= MOTION.threshold:
        return MOTION.passed(relief.match, "The face turns in the picture as the gyroscope says.")
    # A strong stabiliser can glide along a path of its own, but it cannot freeze the picture.
    glides = stabiliser and stabiliser.shake_left < STEADIED_BELOW and slowest > FROZEN_BELOW
    if r >= UNRELATED_BELOW or same_phone or glides or fit >= MOTION.threshold:
        problem = "The picture follows the gyroscope only loosely."
        return MOTION.undecided(r, problem, Hint.MOVE_SMOOTHLY)
    return MOTION.failed(r, "The picture does not turn as the gyroscope says.")


def _tremor(r: float, stabiliser: Stabiliser | None, vouches: bool) -> Check:
    if stabiliser is None or r >= TREMOR.threshold:
        return TREMOR.passed(r, "The picture shakes with the hand that holds the phone.")
    # Shake that is absent from the picture does not contradict the gyroscope.
    if vouches or stabiliser.shake_left < STEADIED_BELOW:
        return TREMOR.skipped("The picture is too steady to show the hand's shake.", r)
    in_doubt = r >= CONTRADICTS_BELOW or stabiliser.fit >= BEYOND_BLAME
    if in_doubt or stabiliser.shares_shake or stabiliser.is_noise:
        problem = "The picture's shake matches the hand's only faintly."
        return TREMOR.undecided(r, problem, Hint.MOVE_SMOOTHLY)
    return TREMOR.failed(r, "The picture shakes, but not with the hand that holds the phone.")


def _stabilisation(stabiliser: Stabiliser) -> Check:
    fits = STABILISATION.threshold, LOOSEST_FIT
    needed = float(np.interp(stabiliser.shake_match, (1, CLEAR_SHAKE_MATCH), fits))
    rule = replace(STABILISATION, threshold=round(needed, 3))
    is_steadied = stabiliser.shake_left < STEADIED_BELOW
    # A picture that shakes as much as the hand must shake with it.
    is_calmer = stabiliser.shake_left < CALMER_BELOW
    if stabiliser.fit >= rule.threshold and (is_calmer or stabiliser.shares_shake):
        return rule.passed(stabiliser.fit, "The picture moves as a stabilised camera's would.")
    if not is_steadied:
        return rule.skipped("The picture is not stabilised.")
    problem = "The picture is steadied, and follows the phone too loosely to tell whose it is."
    return rule.undecided(stabiliser.fit, problem, Hint.MOVE_SMOOTHLY)
