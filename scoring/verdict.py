"""From checks to a verdict, a score and a reason. One failed check is never averaged away."""

from collections.abc import Sequence
from statistics import mean

from scoring.checks.rule import FAIL_BELOW_SCORE, PASS_SCORE
from scoring.report import Check, Hint, Outcome, Verdict

TIER_1_WEIGHT = 0.6

_SCORE_RANGE = {
    Verdict.PASS: (PASS_SCORE, 100),
    Verdict.INCONCLUSIVE: (FAIL_BELOW_SCORE, PASS_SCORE - 1),
    Verdict.FAIL: (0, FAIL_BELOW_SCORE - 1),
}


def verdict_of(checks: Sequence[Check]) -> Verdict:
    if _having(Outcome.FAIL, checks):
        return Verdict.FAIL
    if _having(Outcome.INCONCLUSIVE, checks) or not _having(Outcome.PASS, checks):
        return Verdict.INCONCLUSIVE
    return Verdict.PASS


def tier_score(checks: Sequence[Check]) -> int:
    verdict = verdict_of(checks)
    deciding = _having(Outcome(verdict), checks)
    scores = [check.score for check in deciding if check.score is not None]
    return _within(verdict, mean(scores) if scores else 0)


def trust_score(verdict: Verdict, tier_1: int, tier_2: int | None) -> int:
    if tier_2 is None:
        return _within(verdict, tier_1)
    return _within(verdict, TIER_1_WEIGHT * tier_1 + (1 - TIER_1_WEIGHT) * tier_2)


def reasoning(checks: Sequence[Check]) -> str:
    verdict = verdict_of(checks)
    deciding = _having(Outcome(verdict), checks)
    if verdict is Verdict.PASS:
        deciding = [check for check in deciding if check.score is not None]
    return " ".join(dict.fromkeys(check.explanation for check in deciding))


def hint(checks: Sequence[Check]) -> Hint | None:
    """The first one: checks run from the most basic problem to the finest."""
    if verdict_of(checks) is not Verdict.INCONCLUSIVE:
        return None
    return next((check.hint for check in checks if check.hint), None)


def _having(outcome: Outcome, checks: Sequence[Check]) -> list[Check]:
    return [check for check in checks if check.outcome is outcome]


def _within(verdict: Verdict, score: float) -> int:
    lowest, highest = _SCORE_RANGE[verdict]
    return min(max(round(score), lowest), highest)
