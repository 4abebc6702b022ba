"""What the benchmark prints."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product

from benchmarks.scoring.accuracy import Result
from benchmarks.scoring.case import Case
from benchmarks.scoring.cost import SECONDS, Costs, Run
from benchmarks.scoring.devices import DEVICE_HEADINGS, device_rows
from benchmarks.scoring.rates import Rate
from benchmarks.scoring.targets import Target
from benchmarks.scoring.textbook import THRESHOLD
from benchmarks.scoring.unaltered import UNALTERED_HEADINGS, unaltered_rows
from scoring.report import Verdict

HEADINGS = {
    "attack": ["Attack", "APCER: accepted", "Fail", "Inconclusive", "Textbook accepts"],
    "genuine": ["Genuine", "BPCER: not passed", "Called fail", "Inconclusive", "Textbook rejects"],
    "unusable": ["Unusable", "Passed", "Called fail", "Inconclusive", "Textbook accepts"],
}


def accuracy_tables(results: Sequence[Result], unaltered: Sequence[Result] = ()) -> Iterator[str]:
    scored = [each for each in results if each.report]
    for label, real in product(HEADINGS, (False, True)):
        group = [
            each for each in scored if (each.case.label, bool(each.case.clips)) == (label, real)
        ]
        if group:
            title = HEADINGS[label][0] + (", real faces" if real else "")
            yield _rates(title, group, lambda case: case.kind)
    if worn := [each for each in scored if each.case.clips and each.case.label == "genuine"]:
        worn.sort(key=lambda each: each.case.clips)
        yield _rates("Genuine, by clip", worn, lambda case: case.clips[0].stem)
    if rows := unaltered_rows(unaltered):
        yield _table(UNALTERED_HEADINGS, rows)
    if any(each.case.device for each in results):
        yield _table(DEVICE_HEADINGS, device_rows(results))
    if unread := [
        f"  {each.case}: {each.error}" for each in (*results, *unaltered) if not each.report
    ]:
        yield "\n".join([f"Unreadable, and left out of the rates: {len(unread)}", *unread])


def cost_table(costs: Costs) -> str:
    rows = []
    for run, cost in costs.items():
        decoding = costs[Run("decoding", run.codec)].seconds * run.length
        rows.append(
            [
                run.method,
                f"{SECONDS * run.length} s {run.codec}",
                f"{cost.seconds:.2f}",
                f"{cost.first_seconds:.2f}",
                f"{cost.seconds / decoding:.1f}",
                f"{cost.megabytes:.0f}",
                cost.verdict,
            ]
        )
    headings = ["Cost", "480x640", "CPU s", "First run", "Times decoding", "Peak MB", "Verdict"]
    return _table(headings, rows)


def target_table(targets: Iterable[Target]) -> str:
    words = {True: "met", False: "MISSED", None: "not measured"}
    rows = [[target.name, target.measured, words[target.met]] for target in targets]
    return _table(["Target", "Measured", "Result"], rows)


def _rates(title: str, results: Sequence[Result], name_of: Callable[[Case], str]) -> str:
    groups: dict[str, list[Result]] = {}
    for result in results:
        groups.setdefault(name_of(result.case), []).append(result)
    label = results[0].case.label
    headings = [title, *HEADINGS[label][1:], "Stopped by"]
    rows = [_row(name, group) for name, group in groups.items()]
    rows.append([*_row("all", results)[:-1], ""])
    if label == "unusable":
        # These cannot pass, so what matters is whether the advice names the cause.
        headings.append("Hints")
        for row, group in zip(rows, [*groups.values(), []], strict=True):
            row.append(
                _tally(each.report.hint for each in group if each.report and each.report.hint)
            )
    return _table(headings, rows)


def _tally(names: Iterable[str]) -> str:
    return ", ".join(f"{name} {count}" for name, count in Counter(names).most_common())


def _row(name: str, results: Sequence[Result]) -> list[str]:
    label = results[0].case.label
    should_pass = label == "genuine"
    failed = Rate.of(each.verdict is Verdict.FAIL for each in results)
    textbook = [each.textbook >= THRESHOLD for each in results if each.textbook is not None]
    return [
        name,
        str(Rate.of((each.verdict is Verdict.PASS) != should_pass for each in results)),
        str(failed.count if label == "attack" else failed),
        str(sum(each.verdict is Verdict.INCONCLUSIVE for each in results)),
        str(Rate.of(passed != should_pass for passed in textbook)),
        _tally(check for each in results for check in each.stopped_by),
    ]


def _table(headings: list[str], rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    lines = [headings, ["-" * width for width in widths], *rows]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
