"""From checks to a verdict, a score and a reason. One failed check is never averaged away."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import mean
from typing import Any

from scoring.check.rule import FAIL_BELOW_SCORE, PASS_SCORE
from scoring.report import Check, Hint, Outcome, Report, Verdict

TIER_1_WEIGHT = 0.6

_SCORE_RANGE = {
    Verdict.PASS: (PASS_SCORE, 100),
    Verdict.INCONCLUSIVE: (FAIL_BELOW_SCORE, PASS_SCORE - 1),
    Verdict.FAIL: (0, FAIL_BELOW_SCORE - 1),
}

# These follow from many causes, so any other hint says more.
_SYMPTOMS = {
    Hint.LITTLE_TEXTURE,
    Hint.MOVE_SMOOTHLY,
    Hint.MOVE_AROUND,
    Hint.KEEP_HEAD_STILL,
    Hint.FACE_UNCLEAR,
}


def conclusions(checks: Sequence[Check]) -> dict[str, Any]:
    """The fields of a report that follow from its checks."""
    tier_1, tier_2 = ([check for check in checks if check.tier == tier] for tier in (1, 2))
    has_tier_2 = any(check.is_required or check.outcome is not Outcome.SKIPPED for check in tier_2)
    scores = tier_score(tier_1), tier_score(tier_2) if has_tier_2 else None
    return {
        "verdict": verdict_of(checks),
        "tier_1_verdict": verdict_of(tier_1),
        "tier_2_verdict": verdict_of(tier_2) if has_tier_2 else None,
        "tier_1_score": scores[0],
        "tier_2_score": scores[1],
        "final_trust_score": trust_score(verdict_of(checks), *scores),
        "reasoning": reasoning(checks),
        "hint": hint(checks),
        "checks": tuple(checks),
    }


def with_check(report: Report, check: Check) -> Report:
    """For a check that needs more than the capture, such as the tenant's history."""
    checks = {each.name: each for each in (*report.checks, check)}
    return replace(report, **conclusions(list(checks.values())))


def verdict_of(checks: Sequence[Check]) -> Verdict:
    if _having(Outcome.FAIL, checks):
        return Verdict.FAIL
    is_open = _having(Outcome.INCONCLUSIVE, checks) or _missing(checks)
    if is_open or not _having(Outcome.PASS, checks):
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
    deciding = _having(Outcome(verdict), checks) or _missing(checks)
    if verdict is Verdict.PASS:
        deciding = [check for check in deciding if check.score is not None]
    return " ".join(dict.fromkeys(check.explanation for check in deciding))


def hint(checks: Sequence[Check]) -> Hint | None:
    """The first cause: checks run from the most basic problem to the finest."""
    if verdict_of(checks) is not Verdict.INCONCLUSIVE:
        return None
    hints = [check.hint for check in checks if check.hint]
    return min(hints, key=lambda hint: hint in _SYMPTOMS, default=None)


def _having(outcome: Outcome, checks: Sequence[Check]) -> list[Check]:
    return [check for check in checks if check.outcome is outcome]


def _missing(checks: Sequence[Check]) -> list[Check]:
    return [check for check in _having(Outcome.SKIPPED, checks) if check.is_required]


def _within(verdict: Verdict, score: float) -> int:
    lowest, highest = _SCORE_RANGE[verdict]
    return min(max(round(score), lowest), highest)
