"""Did the phone make the moves that were asked for, after they were asked for?"""

from enum import Enum, auto

import numpy as np

from scoring.arrays import Floats
from scoring.challenge import Move
from scoring.checks.rule import Rule
from scoring.evidence import Evidence
from scoring.report import Check, Hint
from scoring.signals import integrate, sample

# The share of prompts that were followed. One miss would let a neighbouring challenge pass.
CHALLENGE = Rule("challenge", tier=1, threshold=1.0, scale=(0, 1))

# A third of what is asked, and still twice what a resting hand drifts.
LEAST_DEGREES = 5.0

# Of the turn across to the turn along the asked direction: a cone of 40 degrees.
MOST_ACROSS = 0.85

# A move may end this many seconds after the next prompt appears.
LATENESS = 0.6


class _Answer(Enum):
    FOLLOWED = auto()
    MISSED = auto()
    OTHER = auto()


def challenge(evidence: Evidence) -> Check:
    prompts = evidence.prompts
    if all(prompt.move is Move.CENTER for prompt in prompts):
        return CHALLENGE.skipped("The capture came without prompts to compare it with.")
    answers = _answers(evidence)
    share = answers.count(_Answer.FOLLOWED) / len(answers)
    if share >= CHALLENGE.threshold:
        return CHALLENGE.passed(share, "The phone made every move that was asked for, in time.")
    # Anyone can take one wrong turn; going elsewhere most of the time is another challenge.
    other = answers.count(_Answer.OTHER)
    if other >= len(answers) / 2:
        problem = f"The phone made other moves than were asked for: {other} of {len(answers)}."
        return CHALLENGE.failed(share, problem)
    if not share and not other:
        problem = "The phone did not make the moves that were asked for."
        return CHALLENGE.undecided(share, problem, Hint.LITTLE_MOVEMENT)
    followed = answers.count(_Answer.FOLLOWED)
    problem = f"The phone made only {followed} of the {len(answers)} moves that were asked for."
    return CHALLENGE.undecided(share, problem, Hint.FOLLOW_PROMPTS)


def _answers(evidence: Evidence) -> list[_Answer]:
    """One for each move away from the centre, together with the way back where one is asked."""
    trace, prompts = evidence.trace, evidence.prompts
    angles = integrate(trace.times, trace.gyro[:, :2])
    starts = [prompt.t / 1000 for prompt in prompts]
    ends = [*starts[1:], max(evidence.seconds, starts[-1])]

    def path(start: float, end: float) -> Floats:
        return sample(trace.times, angles, np.linspace(start, end, 60))

    answers: list[_Answer] = []
    previous = np.zeros(2)
    for prompt, start, end in zip(prompts, starts, ends, strict=True):
        wanted = np.array(prompt.move.target) - previous
        previous = np.array(prompt.move.target)
        if not wanted.any():
            continue
        answer = _answer(
            wanted, path(start, end + LATENESS), (end - start) / (end - start + LATENESS)
        )
        if prompt.move is not Move.CENTER:
            answers.append(answer)
        # The recording can end before a slow hand is back from its last move.
        elif answer is not _Answer.FOLLOWED and answers[-1] is _Answer.FOLLOWED and end < ends[-1]:
            answers[-1] = _Answer.MISSED
    return answers


def _answer(wanted: Floats, path: Floats, in_time: float) -> _Answer:
    """`path` starts at the prompt; the share `in_time` of it comes before the next prompt."""
    direction = complex(*wanted) / abs(complex(*wanted))
    along_and_across = (path[:, 0] + 1j * path[:, 1]) / direction
    # A slow hand is still finishing the last move when the prompt comes, so any early point
    # may be the start of this one.
    starts = along_and_across[: max(int(len(path) * in_time * 0.7), 1), None]
    later = np.arange(len(path)) > np.arange(len(starts))[:, None]
    strokes = np.where(later, along_and_across - starts, 0)
    on_time = strokes[:, : int(len(path) * in_time) + 1]
    best = strokes.flat[strokes.real.argmax()]
    began_in_time = on_time.real.max() >= LEAST_DEGREES / 2
    if began_in_time and best.real >= LEAST_DEGREES and abs(best.imag) <= MOST_ACROSS * best.real:
        return _Answer.FOLLOWED
    return _Answer.OTHER if np.abs(on_time).max() >= 1.5 * LEAST_DEGREES else _Answer.MISSED
