"""The project's targets, each against what this run measured."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from benchmarks.scoring.accuracy import Result
from benchmarks.scoring.cost import CODECS, LONG_RUN, LONGER, TEXTBOOK_RUN, Costs, Run
from benchmarks.scoring.rates import Rate
from scoring.report import Verdict

MOST_NOT_PASSED = {"Real faces": 0.03, "Genuine": 0.03, "Stabilised": 0.1}
MOST_TIMES_DECODING = 4
LEAST_TIMES_QUICKER = 15
MOST_MEGABYTES = 300
# Linear growth, with a quarter more for the noise of timing.
MOST_GROWTH = LONGER * 1.25


class Target(NamedTuple):
    name: str
    measured: str
    met: bool | None  # None where this run holds nothing to judge it by


def accuracy_targets(
    results: Sequence[Result], networks: bool, unaltered: Sequence[Result] = ()
) -> Iterator[Target]:
    scored = [each for each in results if each.report]
    honest = [each for each in (*scored, *unaltered) if each.report and each.case.label != "attack"]
    yield _at_most(
        "No honest capture called fail", Rate.of(each.verdict is Verdict.FAIL for each in honest)
    )
    for name, share in MOST_NOT_PASSED.items():
        group = [each for each in scored if each.case.label == "genuine" and _group(each) == name]
        missed = Rate.of(each.verdict is not Verdict.PASS for each in group)
        yield _at_most(f"{name} not passed: at most {share:.0%}", missed, share)
    yield _at_most(
        f"No attack accepted, {'with' if networks else 'without'} the networks",
        Rate.of(each.verdict is Verdict.PASS for each in scored if each.case.label == "attack"),
    )
    read = Rate.of(each.report is not None for each in (*results, *unaltered))
    everything = read.count == read.total if read.total else None
    yield Target("Every capture scored", f"{read.count}/{read.total}", everything)


def cost_targets(costs: Costs) -> Iterator[Target]:
    engine = {codec: costs[Run("engine", codec)] for codec in CODECS}
    ratio, codec = max((engine[c].seconds / costs[Run("decoding", c)].seconds, c) for c in CODECS)
    name = f"CPU at most {MOST_TIMES_DECODING} times decoding"
    yield Target(name, f"{ratio:.1f} times at worst ({codec})", ratio <= MOST_TIMES_DECODING)

    name = f"CPU at least {LEAST_TIMES_QUICKER} times less than the textbook method"
    if textbook := costs.get(TEXTBOOK_RUN):
        ratio, codec = min((textbook.seconds / engine[c].seconds, c) for c in CODECS)
        yield Target(name, f"{ratio:.1f} times at worst ({codec})", ratio >= LEAST_TIMES_QUICKER)
    else:
        yield Target(name, "-", None)

    long = costs[LONG_RUN]
    peaks = {
        "": max(cost.megabytes for cost in engine.values()),
        f" at {LONGER} times the length": long.megabytes,
    }
    for where, peak in peaks.items():
        name = f"Peak memory under {MOST_MEGABYTES} MB{where}"
        yield Target(name, f"{peak:.0f} MB", peak < MOST_MEGABYTES)
    growth = long.seconds / engine[LONG_RUN.codec].seconds
    name = f"CPU at {LONGER} times the length at most {MOST_GROWTH:g} times"
    yield Target(name, f"{growth:.1f} times", growth <= MOST_GROWTH)


def _group(genuine: Result) -> str:
    if genuine.case.clips:
        return "Real faces"
    return "Stabilised" if genuine.case.kind == "stabilised" else "Genuine"


def _at_most(name: str, rate: Rate, share: float = 0) -> Target:
    return Target(name, str(rate), rate.count / rate.total <= share if rate.total else None)
