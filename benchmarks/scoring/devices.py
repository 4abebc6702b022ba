"""Error rates by device, for captures that name theirs."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from benchmarks.scoring.accuracy import Result
from benchmarks.scoring.folder import tidy
from benchmarks.scoring.rates import Rate
from scoring.report import Verdict

UNKNOWN = "unknown"
DEVICE_HEADINGS = [
    *("Device", "BPCER: not passed", "Called fail", "APCER: accepted"),
    *("Unreadable", "Genuine stopped by"),
]


def device_rows(results: Sequence[Result]) -> list[list[str]]:
    """Names that differ only in case, spaces or hyphens are one device."""
    groups: dict[str, list[Result]] = defaultdict(list)
    for result in results:
        groups[tidy(result.case.device or UNKNOWN).replace("_", "")].append(result)
    return [_row(groups[key]) for key in sorted(groups, key=lambda key: (key == UNKNOWN, key))]


def _row(results: Sequence[Result]) -> list[str]:
    spellings = Counter(each.case.device or UNKNOWN for each in results)
    genuine, attacks = (
        [each for each in results if each.report and each.case.label == label]
        for label in ("genuine", "attack")
    )
    checks = Counter(check for each in genuine for check in each.stopped_by)
    return [
        min(spellings, key=lambda name: (-spellings[name], name)),
        str(Rate.of(each.verdict is not Verdict.PASS for each in genuine)),
        str(sum(each.verdict is Verdict.FAIL for each in genuine)),
        str(Rate.of(each.verdict is Verdict.PASS for each in attacks)),
        str(sum(not each.report for each in results)),
        ", ".join(f"{check} {count}" for check, count in checks.most_common()),
    ]
