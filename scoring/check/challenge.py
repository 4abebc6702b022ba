"""Did the phone make the moves that were asked for, when they were asked for?"""

from collections.abc import Sequence
from enum import Enum, auto

import numpy as np

from scoring.arrays import Floats
from scoring.challenge import Move, Prompt
from scoring.check.rule import TRACE, Finding, Measure, Rule
from scoring.check.silence import excusing_silence
from scoring.measure.signals import correlation, integrate, sample
from scoring.read.trace import Trace
from scoring.report import Hint

# The share of moves that were followed. One miss would let a neighbouring challenge pass.
MOVES = Measure("moves", "Moves made as asked", 1.0, "%", ceiling=1, scale=(0, 1))

# A third of what is asked, and still twice what a resting hand drifts.
LEAST_DEGREES = 5.0

# Under 45 degrees, so that no move answers two prompts.
CONE_DEGREES = 42

# A phone swung in circles visits every direction, but its path matches no challenge this well.
PATH = Measure("path", "Correlation with the asked path", 0.62, ceiling=1, scale=(0, 1))

_REACTION_SECONDS = np.linspace(-0.15, 1.0, 24)
_USUAL_REACTION_SECONDS = 0.35
_MOVE_SECONDS = 0.6
_POSE_SECONDS = 0.35


class _Answer(Enum):
    FOLLOWED = auto()
    MISSED = auto()
    OTHER = auto()


def challenge(trace: Trace) -> Finding:
    if all(prompt.move is Move.CENTER for prompt in trace.prompts):
        return MOVES.skipped("The capture came without prompts to compare it with.")
    angles = integrate(trace.times, trace.gyro[:, :2])
    match, reaction = _path_match(trace, angles)
    if match < PATH.threshold:
        # A reaction time fitted to the wrong path means nothing.
        reaction = _USUAL_REACTION_SECONDS
    answers = _answers(trace.prompts, _poses(trace, angles, reaction))
    followed, other = answers.count(_Answer.FOLLOWED), answers.count(_Answer.OTHER)
    share = followed / len(answers)
    # Anyone can take one wrong turn; going elsewhere most of the time is another challenge.
    if other >= len(answers) / 2:
        problem = f"The phone made other moves than were asked for: {other} of {len(answers)}."
        return MOVES.failed(share, problem)
    if not followed and not other:
        problem = "The phone did not make the moves that were asked for."
        return MOVES.undecided(share, problem, Hint.LITTLE_MOVEMENT)
    if share < MOVES.threshold:
        problem = f"The phone made only {followed} of the {len(answers)} moves that were asked for."
        return MOVES.undecided(share, problem, Hint.FOLLOW_PROMPTS)
    if match < PATH.threshold:
        problem = "The phone wandered far from the moves that were asked for."
        return PATH.undecided(max(match, 0), problem, Hint.FOLLOW_PROMPTS)
    return MOVES.passed(share, "The phone made every move that was asked for, in time.")


def _path_match(trace: Trace, angles: Floats) -> tuple[float, float]:
    """How well the path matches the asked one, and the reaction time at which it does."""
    starts = np.array([prompt.t / 1000 for prompt in trace.prompts])
    times = np.linspace(0, min(trace.times[-1], starts[-1] + 2), 300)
    path = sample(trace.times, angles, times)
    steps = np.diff([(0, 0), *(prompt.move.target for prompt in trace.prompts)], axis=0)

    def asked(reaction: float) -> Floats:
        return np.clip((times[:, None] - starts - reaction) / _MOVE_SECONDS, 0, 1) @ steps

    return max((correlation(path, asked(late)), float(late)) for late in _REACTION_SECONDS)


def _poses(trace: Trace, angles: Floats, reaction: float) -> Floats:
    """Where the phone rested before each prompt took effect, and after the last one."""
    ends = [prompt.t / 1000 + reaction for prompt in trace.prompts]
    ends.append(min(ends[-1] + 1.5, float(trace.times[-1])))
    windows = np.array(ends)[:, None] + np.linspace(-_POSE_SECONDS, 0, 12)
    return sample(trace.times, angles, windows).mean(axis=1)


def _answers(prompts: Sequence[Prompt], poses: Floats) -> list[_Answer]:
    """One for each move away from the centre, together with the way back."""
    asked = np.diff([(0, 0), *(prompt.move.target for prompt in prompts)], axis=0)
    answers: list[_Answer] = []
    for prompt, wanted, made in zip(prompts, asked, np.diff(poses, axis=0), strict=True):
        if not wanted.any():
            continue
        stroke = complex(*made) * abs(complex(*wanted)) / complex(*wanted)
        if prompt.move is not Move.CENTER:
            answers.append(_answer(stroke))
        # The recording can end before a slow hand is back from its last move.
        elif prompt is not prompts[-1] and stroke.real < LEAST_DEGREES / 2:
            answers[-1] = _Answer.MISSED if answers[-1] is _Answer.FOLLOWED else answers[-1]
    return answers


def _answer(stroke: complex) -> _Answer:
    """The real part of `stroke` is in the asked direction."""
    off_course = abs(np.degrees(np.angle(stroke)))
    if abs(stroke) >= LEAST_DEGREES and off_course <= CONE_DEGREES:
        return _Answer.FOLLOWED
    if abs(stroke) >= 1.5 * LEAST_DEGREES and off_course > 60:
        return _Answer.OTHER
    return _Answer.MISSED


CHALLENGE = Rule(
    "challenge",
    1,
    lambda evidence: excusing_silence(challenge(evidence.trace), evidence.trace),
    (MOVES, PATH),
    (TRACE,),
    failure="The phone made other moves than those asked for",
)
