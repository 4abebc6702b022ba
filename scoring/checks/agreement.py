"""Do picture and sensors tell one story? Three checks, each of which can speak for another."""

from scoring.alignment import Alignment
from scoring.checks.rule import Rule
from scoring.evidence import Evidence
from scoring.report import Check, Hint, Outcome
from scoring.signals import rms
from scoring.stabiliser import Stabiliser, measure_stabiliser

# Genuine captures reach 0.9 and more; the margin is for passers-by and a subject that moves.
MOTION = Rule("motion", tier=1, threshold=0.85, scale=(0, 1))

# Unrelated movements reach about 0.3, given the freedom of the fitted offset.
UNRELATED_BELOW = 0.5

# Degrees a second. A challenge averages about 18 and a resting hand about 2.
LEAST_SPEED = 3.0

# A head that turns before a resting phone moves one layer at up to about 4 degrees a second.
SWEEPING_LAYER_SPEED = 6.0

# A forger can copy a sweep, but not its shake. Two hands reach about 0.25, one 0.55 and more.
TREMOR = Rule("tremor", tier=1, threshold=0.45, scale=(0, 0.9))
CONTRADICTS_BELOW = 0.33

# A picture with less than this share of the hand's shake has been stabilised.
STEADIED_BELOW = 0.5

# With no tremor left, only the sweep tells hands apart. A practised copy stays under 0.985.
STABILISATION = Rule("stabilisation", tier=1, threshold=0.993, scale=(0.5, 1))

# A trace of shake, which chance does not reach, lets the sweep fit as a real stabiliser does.
WITH_SHAKE = Rule(STABILISATION.name, tier=1, threshold=0.9, scale=(0.5, 1))
SHAKE_ABOVE_CHANCE = 0.35

# A sweep that fits this well is not called a forgery, whatever shakes the picture.
BEYOND_BLAME = 0.975


def agreement(evidence: Evidence, alignment: Alignment) -> list[Check]:
    if alignment.motion >= MOTION.threshold and alignment.tremor >= TREMOR.threshold:
        unneeded = STABILISATION.skipped(
            "The picture shows the hand's shake, so this is not needed."
        )
        return [_motion(alignment, None), _tremor_passed(alignment.tremor), unneeded]
    stabiliser = measure_stabiliser(evidence, alignment)
    steadied = _stabilisation(stabiliser)
    vouches = steadied.outcome is Outcome.PASS
    return [
        _motion(alignment, stabiliser, vouches),
        _tremor(alignment, stabiliser, vouches),
        steadied,
    ]


def _motion(alignment: Alignment, stabiliser: Stabiliser | None, vouches: bool = False) -> Check:
    r = alignment.motion
    # Shared tremor shows that both came from one phone, however poorly the sweeps match.
    same_phone = stabiliser is None or stabiliser.shake >= TREMOR.threshold
    if rms(alignment.gyro[alignment.usable]) < LEAST_SPEED:
        slowest, fastest = alignment.layer_speeds
        sweeps = slowest > LEAST_SPEED or fastest > SWEEPING_LAYER_SPEED
        if sweeps and not same_phone and r < UNRELATED_BELOW:
            return MOTION.failed(r, "The picture moves while the phone is still.")
        return MOTION.undecided(r, "The phone moved too little to judge.", Hint.LITTLE_MOVEMENT)
    if r >= MOTION.threshold:
        return MOTION.passed(r, "The picture turns as the gyroscope says.")
    if stabiliser and vouches and r >= UNRELATED_BELOW:
        return MOTION.passed(stabiliser.fit, "The picture follows the gyroscope's smoothed turn.")
    if r >= UNRELATED_BELOW or same_phone or (stabiliser and stabiliser.fit >= MOTION.threshold):
        problem = "The picture follows the gyroscope only loosely."
        return MOTION.undecided(r, problem, Hint.MOVE_SMOOTHLY)
    return MOTION.failed(r, "The picture does not turn as the gyroscope says.")


def _tremor_passed(r: float) -> Check:
    return TREMOR.passed(r, "The picture shakes with the hand that holds the phone.")


def _tremor(alignment: Alignment, stabiliser: Stabiliser, vouches: bool) -> Check:
    r = alignment.tremor
    if r >= TREMOR.threshold:
        return _tremor_passed(r)
    # Shake that is absent from the picture does not contradict the gyroscope.
    if vouches or stabiliser.shake_left < STEADIED_BELOW:
        return TREMOR.skipped("The picture is too steady to show the hand's shake.", r)
    in_doubt = stabiliser.shake >= CONTRADICTS_BELOW or stabiliser.fit >= BEYOND_BLAME
    if in_doubt or stabiliser.is_noise:
        problem = "The picture's shake matches the hand's only faintly."
        return TREMOR.undecided(r, problem, Hint.MOVE_SMOOTHLY)
    return TREMOR.failed(r, "The picture shakes, but not with the hand that holds the phone.")


def _stabilisation(stabiliser: Stabiliser) -> Check:
    rule = WITH_SHAKE if stabiliser.shake >= SHAKE_ABOVE_CHANCE else STABILISATION
    is_steadied = stabiliser.shake_left < STEADIED_BELOW
    # What shakes an unsteadied picture must be the hand's own sideways shake.
    is_explained = is_steadied or stabiliser.shift_tremor >= TREMOR.threshold
    if stabiliser.fit >= rule.threshold and (is_explained or stabiliser.shake_left < 0.8):
        return rule.passed(stabiliser.fit, "The picture moves as a stabilised camera's would.")
    if not is_steadied:
        return rule.skipped("The picture is not stabilised.")
    problem = "The picture is steadied, and follows the phone too loosely to tell whose it is."
    return rule.undecided(stabiliser.fit, problem, Hint.MOVE_SMOOTHLY)
