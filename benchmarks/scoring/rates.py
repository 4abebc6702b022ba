"""A count out of a total, with its 95% Wilson interval."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import sqrt
from statistics import NormalDist

Z = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True)
class Rate:
    count: int
    total: int

    @classmethod
    def of(cls, events: Iterable[bool]) -> "Rate":
        seen = list(events)
        return cls(sum(seen), len(seen))

    @property
    def interval(self) -> tuple[float, float]:
        if not self.total:
            return 0, 1
        centre = self.count + Z**2 / 2
        reach = Z * sqrt(self.count * (self.total - self.count) / self.total + Z**2 / 4)
        weight = self.total + Z**2
        return max((centre - reach) / weight, 0), min((centre + reach) / weight, 1)

    def __str__(self) -> str:
        if not self.total:
            return "-"
        low, high = (100 * end for end in self.interval)
        return f"{self.count}/{self.total} {self.count / self.total:.1%} ({low:.1f}-{high:.1f})"
