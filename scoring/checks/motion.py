"""Does the picture turn as the gyroscope says?"""

from scoring.alignment import Alignment
from scoring.checks.rule import Rule
from scoring.checks.tremor import TREMOR
from scoring.report import Check, Hint
from scoring.signals import rms

# Genuine captures reach 0.9 and more; the margin is for passers-by and a subject that moves.
MOTION = Rule("motion", tier=1, threshold=0.85, scale=(0, 1))

# Unrelated movements reach about 0.3, given the freedom of the fitted offset.
UNRELATED_BELOW = 0.5

# Degrees a second. A challenge averages about 18 and a resting hand about 2.
LEAST_SPEED = 3.0

# A head that turns before a resting phone moves one layer at up to about 4 degrees a second.
SWEEPING_LAYER_SPEED = 6.0


def motion(alignment: Alignment) -> Check:
    r = alignment.motion
    # Shared tremor shows that both came from one phone, however poorly the sweeps match.
    same_phone = alignment.tremor >= TREMOR.threshold
    if rms(alignment.gyro[alignment.usable]) < LEAST_SPEED:
        slowest, fastest = sorted(alignment.layer_speeds)
        sweeps = slowest > LEAST_SPEED or fastest > SWEEPING_LAYER_SPEED
        if sweeps and not same_phone and r < UNRELATED_BELOW:
            return MOTION.failed(
                r, "The picture moves while the gyroscope says the phone is still."
            )
        return MOTION.undecided(r, "The phone moved too little to judge.", Hint.LITTLE_MOVEMENT)
    if r >= MOTION.threshold:
        return MOTION.passed(r, "The picture turns as the gyroscope says.")
    if r >= UNRELATED_BELOW or same_phone:
        problem = "The picture follows the gyroscope only loosely."
        return MOTION.undecided(r, problem, Hint.MOVE_SMOOTHLY)
    return MOTION.failed(r, "The picture does not turn as the gyroscope says.")
