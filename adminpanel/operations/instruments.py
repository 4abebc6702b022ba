"""How counters and histograms are stored as sums, and read back for Prometheus."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, product
from math import inf

from prometheus_client.core import CounterMetricFamily, HistogramMetricFamily
from prometheus_client.utils import floatToGoString

from adminpanel.operations.counters import Series

MICROSECONDS = 1_000_000


@dataclass(frozen=True)
class Count:
    name: str
    about: str
    labels: dict[str, Sequence[str]] = field(default_factory=dict)
    """Every value is listed, so that a series is at 0 before its first rise and `rate` sees it."""

    def one(self, *values: str) -> dict[Series, int]:
        return {(self.name, ",".join(values)): 1}

    def family(self, totals: Counter[Series]) -> CounterMetricFamily:
        family = CounterMetricFamily(self.name, self.about, labels=list(self.labels))
        for values in product(*self.labels.values()):
            family.add_metric(values, totals[self.name, ",".join(values)])
        return family


@dataclass(frozen=True)
class Histogram:
    name: str
    about: str
    bounds: tuple[float, ...]

    @property
    def _buckets(self) -> list[str]:
        return [floatToGoString(bound) for bound in (*self.bounds, inf)]  # type: ignore[no-untyped-call]

    def observed(self, seconds: float) -> dict[Series, int]:
        return {
            (self.name, self._buckets[bisect_left(self.bounds, seconds)]): 1,
            # Whole numbers add up alike in any order, which floats do not.
            (self.name, "sum"): max(round(seconds * MICROSECONDS), 0),
        }

    def family(self, totals: Counter[Series]) -> HistogramMetricFamily:
        counts = accumulate(totals[self.name, bucket] for bucket in self._buckets)
        return HistogramMetricFamily(
            self.name,
            self.about,
            buckets=list(zip(self._buckets, counts, strict=True)),
            sum_value=totals[self.name, "sum"] / MICROSECONDS,
        )
