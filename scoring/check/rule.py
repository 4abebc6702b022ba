"""What the checks share: a name, a threshold and a scale."""

from dataclasses import dataclass

import numpy as np

from scoring.report import Check, Hint, Outcome

PASS_SCORE = 70
FAIL_BELOW_SCORE = 40


@dataclass(frozen=True)
class Rule:
    name: str
    tier: int
    threshold: float
    scale: tuple[float, float] | None = None
    """The values that score 0 and 100. Without it the check adds nothing to the score."""

    def passed(self, value: float, explanation: str) -> Check:
        return self._check(Outcome.PASS, value, explanation)

    def failed(self, value: float, explanation: str) -> Check:
        return self._check(Outcome.FAIL, value, explanation)

    def undecided(self, value: float | None, explanation: str, hint: Hint) -> Check:
        return self._check(Outcome.INCONCLUSIVE, value, explanation, hint)

    def skipped(self, explanation: str, value: float | None = None) -> Check:
        return self._check(Outcome.SKIPPED, value, explanation)

    def _check(
        self, outcome: Outcome, value: float | None, explanation: str, hint: Hint | None = None
    ) -> Check:
        shown = None if value is None else round(float(value), 3) + 0.0
        score = None if outcome is Outcome.SKIPPED else self._score(value)
        return Check(self.name, self.tier, outcome, shown, self.threshold, explanation, hint, score)

    def _score(self, value: float | None) -> int | None:
        if self.scale is None or value is None:
            return None
        worst, best = self.scale
        scores = {worst: 0, self.threshold: PASS_SCORE, best: 100}
        values = sorted(scores)
        return round(float(np.interp(value, values, [scores[known] for known in values])))
