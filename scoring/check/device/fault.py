"""A fault of the device, and the checks that it spoils."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from scoring.check import agreement, depth, quality
from scoring.check.challenge import CHALLENGE
from scoring.check.continuity import CONTINUITY
from scoring.check.gravity import GRAVITY
from scoring.check.plausibility import PLAUSIBILITY
from scoring.check.rule import Rule
from scoring.report import Check, Hint, Outcome

Checks = Mapping[str, Check]

AGREEMENT = (agreement.MOTION, agreement.TREMOR, agreement.STABILISATION)
DEPTH = (depth.RELIEF, depth.PARALLAX)
ON_THE_PICTURE = (*AGREEMENT, CONTINUITY, *DEPTH)
ON_THE_ACCELEROMETER = (GRAVITY, PLAUSIBILITY)
ON_THE_GYROSCOPE = (quality.TRACKING, *ON_THE_PICTURE, CHALLENGE, *ON_THE_ACCELEROMETER)
ON_THE_CLOCK = (quality.LENGTH, *ON_THE_GYROSCOPE)


@dataclass(frozen=True)
class Fault:
    explanation: str
    hint: Hint
    spoils: tuple[Rule, ...] = ON_THE_GYROSCOPE


def objecting(checks: Checks, rules: Iterable[Rule]) -> list[Check]:
    """Those of the rules' checks that failed or could not tell."""
    found = (checks[rule.name] for rule in rules if rule.name in checks)
    return [check for check in found if check.outcome in (Outcome.FAIL, Outcome.INCONCLUSIVE)]


def has(checks: Checks, rule: Rule, outcome: Outcome) -> bool:
    return rule.name in checks and checks[rule.name].outcome is outcome
