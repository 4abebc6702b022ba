"""Scores labelled captures, with the engine and with the textbook method."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import av

import scoring
from benchmarks.scoring import textbook
from benchmarks.scoring.case import Case
from benchmarks.scoring.workers import run_each
from scoring.conclude.verdict import with_check
from scoring.errors import CaptureError
from scoring.report import Report, Verdict
from scoring.reuse import MemoryHistory, check_and_remember


@dataclass(frozen=True)
class Result:
    case: Case
    report: Report | None
    error: str | None = None
    textbook: float | None = None

    @property
    def verdict(self) -> Verdict | None:
        return self.report.verdict if self.report else None

    @property
    def stopped_by(self) -> list[str]:
        """The checks that decided against it."""
        if not self.report or self.verdict is Verdict.PASS:
            return []
        return [each.name for each in self.report.checks if str(each.outcome) == str(self.verdict)]

    def to_dict(self) -> dict[str, Any]:
        about = asdict(self.case) | {
            "folder": str(self.case.folder),
            "clips": [clip.name for clip in self.case.clips],
        }
        found = {"error": self.error, "textbook_correlation": self.textbook}
        return about | found | (self.report.to_dict() if self.report else {"verdict": None})


def score_cases(cases: Sequence[Case], jobs: int) -> list[Result]:
    """Genuine captures and then the `reuse` attacks share one tenant's history. Every other
    capture meets an empty one, so a video that it shares cannot be what stops it."""
    results = run_each("Scoring", score_case, cases, jobs)
    tenant = MemoryHistory()
    for index in sorted(range(len(cases)), key=lambda index: cases[index].label != "genuine"):
        case, report = cases[index], results[index].report
        if report:
            history = tenant if case.label == "genuine" or case.kind == "reuse" else MemoryHistory()
            check = check_and_remember(history, report.fingerprints, name=str(case))
            results[index] = Result(case, with_check(report, check))
    return results


def with_textbook(results: Sequence[Result], count: int, cache: Path, jobs: int) -> list[Result]:
    """Adds its correlation to the first `count` of each genuine kind and each attack, other than
    the simulated ones that wear real faces."""
    readable = [each.case for each in results if each.report and each.case.label != "unusable"]
    cases = first_of_each_kind([case for case in readable if not case.clips], count)
    values = run_each("Textbook method", partial(_textbook, cache), cases, jobs)
    found = dict(zip(cases, values, strict=True))
    return [replace(result, textbook=found.get(result.case)) for result in results]


def first_of_each_kind(cases: Sequence[Case], count: int) -> list[Case]:
    seen: Counter[tuple[str, str]] = Counter()
    chosen = []
    for case in cases:
        seen[case.label, case.kind] += 1
        if seen[case.label, case.kind] <= count:
            chosen.append(case)
    return chosen


def score_case(case: Case, video_alone: Path | None = None) -> Result:
    try:
        video, imu = (video_alone, None) if video_alone else case.files()
        report = scoring.score(video, imu, case.expected())
    except (CaptureError, OSError) as error:
        return Result(case, None, str(error))
    except Exception as error:
        # One capture that breaks the engine must not cost the whole run.
        return Result(case, None, f"The engine raised {error!r}.")
    return Result(case, replace(report, curves={}, best_frame=None))


def _textbook(cache: Path, case: Case) -> float | None:
    try:
        return textbook.correlation(*case.files(), cache)
    except av.FFmpegError:
        return None
