"""Does gravity turn as the gyroscope says? A trace worked out from a video forgets it."""

from scoring.check.rule import TRACE, Finding, Measure, Rule
from scoring.check.silence import excusing_silence
from scoring.measure.evidence import Evidence
from scoring.measure.inertia import Inertia
from scoring.report import Hint

# A real phone gives 1, and an accelerometer that knows nothing of the turn gives 0.
MOST_RESPONSE = 1.7
RESPONSE = Measure(
    "response", "Share of the expected tilt", 0.5, "%", passes_up_to=MOST_RESPONSE, scale=(0, 1)
)

# In m/s², about one degree. The smallest tilt that answers a challenge gives more.
LEAST_TILT = 0.2
MOST_DOUBT = 0.25


def gravity(inertia: Inertia | None, was_challenged: bool) -> Finding:
    if inertia is None:
        return RESPONSE.skipped("The capture came without accelerometer readings.")
    if inertia.tilt < LEAST_TILT:
        return RESPONSE.skipped("The phone tilted too little to turn gravity.")
    response, doubt = inertia.response, inertia.doubt
    if doubt <= MOST_DOUBT and RESPONSE.threshold <= response <= MOST_RESPONSE:
        return RESPONSE.passed(response, "Gravity turns as the gyroscope says.")
    if response + 4 * doubt < RESPONSE.threshold:
        return RESPONSE.failed(response, "Gravity does not turn as the gyroscope says.")
    problem = "The phone was jolted too much to follow gravity."
    # In answer to a challenge, added noise must not be a way round this check.
    if was_challenged:
        return RESPONSE.undecided(response, problem, Hint.MOVE_SMOOTHLY)
    return RESPONSE.skipped(problem, response)


def _judge(evidence: Evidence) -> Finding:
    trace = evidence.trace
    return excusing_silence(gravity(evidence.inertia, bool(trace.prompts)), trace)


GRAVITY = Rule(
    "gravity", 1, _judge, (RESPONSE,), (TRACE,), failure="Gravity did not agree with the gyroscope"
)
