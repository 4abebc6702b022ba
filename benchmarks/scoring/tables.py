"""What the benchmark prints."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from benchmarks.scoring.accuracy import Result
from benchmarks.scoring.cost import SECONDS, Costs, Run
from benchmarks.scoring.devices import DEVICE_HEADINGS, device_rows
from benchmarks.scoring.rates import Rate
from benchmarks.scoring.targets import Target
from benchmarks.scoring.textbook import THRESHOLD
from scoring.report import Verdict

HEADINGS = {
    "attack": ["Attack", "APCER: accepted", "Fail", "Inconclusive", "Textbook accepts"],
    "genuine": ["Genuine", "BPCER: not passed", "Called fail", "Inconclusive", "Textbook rejects"],
    "unusable": ["Unusable", "Passed", "Called fail", "Inconclusive", "Textbook accepts"],
}


def accuracy_tables(results: Sequence[Result]) -> Iterator[str]:
    for label, headings in HEADINGS.items():
        group = [each for each in results if each.case.label == label and each.report]
        kinds = dict.fromkeys(each.case.kind for each in group)
        rows = [_row(kind, [each for each in group if each.case.kind == kind]) for kind in kinds]
        if rows:
            yield _table([*headings, "Stopped by"], [*rows, [*_row("all", group)[:-1], ""]])
    if any(each.case.device for each in results):
        yield _table(DEVICE_HEADINGS, device_rows(results))
    if unread := [f"  {each.case}: {each.error}" for each in results if not each.report]:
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


def _row(name: str, results: Sequence[Result]) -> list[str]:
    label = results[0].case.label
    should_pass = label == "genuine"
    failed = Rate.of(each.verdict is Verdict.FAIL for each in results)
    textbook = [each.textbook >= THRESHOLD for each in results if each.textbook is not None]
    checks = Counter(check for each in results for check in each.stopped_by)
    return [
        name,
        str(Rate.of((each.verdict is Verdict.PASS) != should_pass for each in results)),
        str(failed.count if label == "attack" else failed),
        str(sum(each.verdict is Verdict.INCONCLUSIVE for each in results)),
        str(Rate.of(passed != should_pass for passed in textbook)),
        ", ".join(f"{check} {count}" for check, count in checks.most_common()),
    ]


def _table(headings: list[str], rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    lines = [headings, ["-" * width for width in widths], *rows]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
