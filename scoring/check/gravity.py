"""Does gravity turn as the gyroscope says? A trace worked out from a video forgets it."""

from scoring.check.rule import Rule
from scoring.measure.inertia import Inertia
from scoring.report import Check, Hint

# A real phone gives 1, and an accelerometer that knows nothing of the turn gives 0.
GRAVITY = Rule("gravity", tier=1, threshold=0.5, scale=(0, 1))
MOST_RESPONSE = 1.7

# In m/s², about one degree. The smallest tilt that answers a challenge gives more.
LEAST_TILT = 0.2
MOST_DOUBT = 0.25


def gravity(inertia: Inertia | None, was_challenged: bool) -> Check:
    if inertia is None:
        return GRAVITY.skipped("The capture came without accelerometer readings.")
    if inertia.tilt < LEAST_TILT:
        return GRAVITY.skipped("The phone tilted too little to turn gravity.")
    response, doubt = inertia.response, inertia.doubt
    if doubt <= MOST_DOUBT and GRAVITY.threshold <= response <= MOST_RESPONSE:
        return GRAVITY.passed(response, "Gravity turns as the gyroscope says.")
    if response + 4 * doubt < GRAVITY.threshold:
        return GRAVITY.failed(response, "Gravity does not turn as the gyroscope says.")
    problem = "The phone was jolted too much to follow gravity."
    # In answer to a challenge, added noise must not be a way round this check.
    if was_challenged:
        return GRAVITY.undecided(response, problem, Hint.MOVE_SMOOTHLY)
    return GRAVITY.skipped(problem, response)
