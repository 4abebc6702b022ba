"""Intervals for a share, and for the gap between two."""

from fractions import Fraction
from math import comb, hypot, sqrt
from statistics import NormalDist
from typing import NamedTuple

RISK = 0.05


class Share(NamedTuple):
    part: int
    whole: int

    @property
    def exact(self) -> Fraction:
        """So that a gap of just 10 points is not 10.000000000000009."""
        return Fraction(self.part, self.whole)


def wilson(share: Share, risk: float = RISK) -> tuple[float, float]:
    z, rate, size = NormalDist().inv_cdf(1 - risk / 2), float(share.exact), share.whole
    middle = (rate + z**2 / (2 * size)) / (1 + z**2 / size)
    reach = z * sqrt(rate * (1 - rate) / size + z**2 / (4 * size**2)) / (1 + z**2 / size)
    return max(middle - reach, 0.0), min(middle + reach, 1.0)


def gap_interval(first: Share, second: Share, groups: int = 2) -> tuple[float, float]:
    """Newcombe's interval for `first` minus `second`.

    The best and the worst of many groups differ by luck alone, so the risk is shared among all
    the pairs that they could have been (Bonferroni).
    """
    risk = RISK / comb(groups, 2)
    (low_1, high_1), (low_2, high_2) = wilson(first, risk), wilson(second, risk)
    rate_1, rate_2 = float(first.exact), float(second.exact)
    gap = rate_1 - rate_2
    return gap - hypot(rate_1 - low_1, high_2 - rate_2), gap + hypot(
        high_1 - rate_1, rate_2 - low_2
    )
