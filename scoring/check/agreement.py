"""Do picture and sensors tell one story? Three checks, each of which can speak for another."""

from dataclasses import replace

import numpy as np

from scoring.check.quality import FIT_TO_JUDGE
from scoring.check.rule import FACE, TRACE, Finding, Measure, Rule
from scoring.measure.evidence import Evidence
from scoring.measure.signals import rms
from scoring.measure.stabiliser import Stabiliser
from scoring.report import Hint, Outcome

# Genuine captures reach 0.9 and more; the margin is for passers-by and a subject that moves.
SWEEP = Measure("sweep", "Correlation with the gyroscope", 0.85, ceiling=1, scale=(0, 1))
SMOOTHED_SWEEP = replace(SWEEP, key="smoothed_sweep", label="Correlation with the smoothed turn")
FACE_TURN = replace(SWEEP, key="face_turn", label="The face's turn against the gyroscope")

# Enough where the shake is shared and the face is seen to answer the phone. A head's own turns
# loosen the sweep, while one move of the three in another direction leaves about 0.67.
LIVELY_SWEEP = replace(SWEEP, key="lively_sweep", threshold=0.75)

# Unrelated movements reach about 0.3, given the freedom of the fitted offset.
UNRELATED_BELOW = 0.5

# Degrees a second. A challenge averages about 18 and a resting hand about 2.
LEAST_SPEED = 3.0
FROZEN_BELOW = 1.5

# A head that turns before a resting phone moves one layer at up to about 4 degrees a second.
SWEEPING_LAYER_SPEED = 6.0

# A forger can copy a sweep, but not its shake. Two hands reach about 0.25, one 0.55 and more.
SHAKE = Measure("shake", "Correlation with the hand's shake", 0.45, ceiling=1, scale=(0, 0.9))
CONTRADICTS_BELOW = 0.33

# A picture with less than this share of the hand's shake has been stabilised.
STEADIED_BELOW = 0.5
CALMER_BELOW = 0.8

# A hand shakes near and far alike: 0.7 and more. Through a stabiliser, a face that talks or nods
# moves its own layer, and gives about 0.5.
ALL_SHAKES_FROM = 0.68

# With no tremor left, only the sweep tells hands apart. A practised copy reaches 0.988.
FIT = Measure("fit", "Correlation with the smoothed turn", 0.993, ceiling=1, scale=(0.5, 1))

# The more clearly the hand's shake remains, the more loosely the sweep may fit, down to this.
LOOSEST_FIT = 0.9

# A shake that matches this well needs no sweep beside it. The best of 135 practised copies: 1.04.
REMNANT = Measure("remnant", "Match of the remaining shake, against chance", 1.25, scale=(0, 2.5))

# A sweep that fits this well is not called a forgery, whatever shakes the picture.
BEYOND_BLAME = 0.975


def motion(evidence: Evidence) -> Finding:
    alignment, stabiliser = evidence.aligned, _stabiliser(evidence)
    vouches = stabilisation(evidence).outcome is Outcome.PASS
    r, has_tremor = alignment.motion, alignment.tremor >= SHAKE.threshold
    # Shared shake shows that both came from one phone, however poorly the sweeps match.
    same_phone = has_tremor or bool(stabiliser and stabiliser.shares_shake)
    slowest, fastest = alignment.layer_speeds
    if rms(alignment.gyro[alignment.usable]) < LEAST_SPEED:
        sweeps = slowest > LEAST_SPEED or fastest > SWEEPING_LAYER_SPEED
        if sweeps and not (same_phone or evidence.face_left) and r < UNRELATED_BELOW:
            return SWEEP.failed(r, "The picture moves while the phone is still.")
        return SWEEP.undecided(r, "The phone moved too little to judge.", Hint.LITTLE_MOVEMENT)
    if r >= SWEEP.threshold:
        return SWEEP.passed(r, "The picture turns as the gyroscope says.")
    fit = stabiliser.fit if stabiliser else 0.0
    if (vouches or has_tremor) and r >= UNRELATED_BELOW and fit >= LOOSEST_FIT:
        return SMOOTHED_SWEEP.passed(fit, "The picture follows the gyroscope's smoothed turn.")
    # Before a blank wall a good arc leaves nothing to sweep past, but the face still turns.
    relief = evidence.relief
    if relief and relief.answers and (has_tremor or (vouches and same_phone)):
        if relief.match >= SWEEP.threshold:
            turns = "The face turns in the picture as the gyroscope says."
            return FACE_TURN.passed(relief.match, turns)
        if (best := max(r, fit, relief.match)) >= LIVELY_SWEEP.threshold:
            return LIVELY_SWEEP.passed(best, "The picture follows the gyroscope, as does the face.")
    # A strong stabiliser can glide along a path of its own, and so can a person who fills the
    # picture, but neither can freeze it.
    glides = stabiliser and _may_go_its_own_way(stabiliser) and slowest > FROZEN_BELOW
    if evidence.face_left:
        problem = "The face left the picture, and its movement hides the phone's."
        return SWEEP.undecided(r, problem, Hint.KEEP_IN_VIEW)
    if r >= UNRELATED_BELOW or same_phone or glides or fit >= SWEEP.threshold:
        problem = "The picture follows the gyroscope only loosely."
        return SWEEP.undecided(r, problem, Hint.MOVE_SMOOTHLY)
    return SWEEP.failed(r, "The picture does not turn as the gyroscope says.")


def tremor(evidence: Evidence) -> Finding:
    r, stabiliser = evidence.aligned.tremor, _stabiliser(evidence)
    vouches = stabilisation(evidence).outcome is Outcome.PASS
    if stabiliser is None or r >= SHAKE.threshold:
        return SHAKE.passed(r, "The picture shakes with the hand that holds the phone.")
    # Shake that is absent from the picture does not contradict the gyroscope.
    if vouches or stabiliser.shake_left < STEADIED_BELOW:
        return SHAKE.skipped("The picture is too steady to show the hand's shake.", r)
    in_doubt = r >= CONTRADICTS_BELOW or stabiliser.fit >= BEYOND_BLAME
    if in_doubt or stabiliser.shares_shake or stabiliser.is_noise:
        problem = "The picture's shake matches the hand's only faintly."
        return SHAKE.undecided(r, problem, Hint.MOVE_SMOOTHLY)
    if stabiliser.evenness < ALL_SHAKES_FROM or evidence.face_left:
        problem = "The subject's own movement hides the hand's shake."
        hint = Hint.KEEP_HEAD_STILL if FACE.is_met(evidence) else Hint.MOVE_SMOOTHLY
        return SHAKE.undecided(r, problem, hint)
    return SHAKE.failed(r, "The picture shakes, but not with the hand that holds the phone.")


def stabilisation(evidence: Evidence) -> Finding:
    if (stabiliser := _stabiliser(evidence)) is None:
        return FIT.skipped("The picture shows the hand's shake, so it is not needed.")
    is_steadied = stabiliser.shake_left < STEADIED_BELOW
    # A picture that shakes as much as the hand must shake with it, and clearly so to fit loosely.
    is_calmer = stabiliser.shake_left < CALMER_BELOW
    match = stabiliser.shake_match
    counted = match if is_calmer or match >= REMNANT.threshold else 0
    needed = float(np.interp(counted, (1, REMNANT.threshold), (FIT.threshold, LOOSEST_FIT)))
    measure = replace(FIT, threshold=round(needed, 3))
    if stabiliser.fit >= measure.threshold and (is_calmer or stabiliser.shares_shake):
        return measure.passed(stabiliser.fit, "The picture moves as a stabilised camera's would.")
    if stabiliser.shake_match >= REMNANT.threshold:
        remnant = "What is left of the picture's shake is the hand's own."
        return REMNANT.passed(stabiliser.shake_match, remnant)
    if not is_steadied:
        return measure.skipped("The picture is not stabilised.")
    problem = "The picture is steadied, and follows the phone too loosely to tell whose it is."
    return measure.undecided(stabiliser.fit, problem, Hint.MOVE_SMOOTHLY)


def _may_go_its_own_way(stabiliser: Stabiliser) -> bool:
    return stabiliser.shake_left < STEADIED_BELOW or stabiliser.evenness < ALL_SHAKES_FROM


def _stabiliser(evidence: Evidence) -> Stabiliser | None:
    """None in the usual case, which is spared the cost of the stabiliser's model."""
    alignment = evidence.aligned
    agrees = alignment.motion >= SWEEP.threshold and alignment.tremor >= SHAKE.threshold
    return None if agrees else evidence.stabiliser


COMPARABLE = (TRACE, FIT_TO_JUDGE)
MOTION = Rule(
    "motion",
    1,
    motion,
    (SWEEP, SMOOTHED_SWEEP, FACE_TURN, LIVELY_SWEEP),
    COMPARABLE,
    failure="The picture did not move with the phone",
)
TREMOR = Rule(
    "tremor",
    1,
    tremor,
    (SHAKE,),
    COMPARABLE,
    stand_in="stabilisation",
    failure="The picture did not shake with the hand",
)
STABILISATION = Rule(
    "stabilisation", 1, stabilisation, (FIT, REMNANT), COMPARABLE, stand_in="tremor"
)
