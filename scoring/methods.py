"""The ways to capture. Each says what is asked, what is recorded and what must be shown."""

import random
from collections.abc import Callable
from dataclasses import dataclass

from scoring.challenge import Challenge, new_challenge
from scoring.check import agreement, depth, quality
from scoring.check.challenge import CHALLENGE
from scoring.check.continuity import CONTINUITY
from scoring.check.gravity import GRAVITY
from scoring.check.plausibility import PLAUSIBILITY
from scoring.check.rule import Rule
from scoring.check.texture import TEXTURE
from scoring.reuse import REUSE
from scoring.reuse.signature import Stream


@dataclass(frozen=True)
class Method:
    name: str
    new_challenge: Callable[[random.Random], Challenge]
    streams: tuple[Stream, ...]
    """What is recorded, and recognised if it comes again."""
    checks: tuple[Rule, ...]
    """From the most basic problem to the finest, because the customer gets the first hint."""
    optional: tuple[Rule, ...]
    """Every other check is required: if it was skipped, the capture does not pass."""
    answers: tuple[Rule, ...]
    """Required only where a challenge was set, which files scored offline may lack."""

    def requires(self, rule: Rule, was_challenged: bool) -> bool:
        return rule not in self.optional and (was_challenged or rule not in self.answers)


MOTION = Method(
    "motion",
    new_challenge,
    streams=(Stream.VIDEO, Stream.TRACE),
    checks=(
        *quality.RULES,
        *(agreement.MOTION, agreement.TREMOR, agreement.STABILISATION),
        *(CHALLENGE, GRAVITY, PLAUSIBILITY),
        *(CONTINUITY, depth.RELIEF, depth.PARALLAX, TEXTURE, REUSE),
    ),
    optional=(GRAVITY, TEXTURE, REUSE),
    answers=(CHALLENGE,),
)
METHODS = {method.name: method for method in (MOTION,)}
