"""The checks that need only the picture, on real clips as they were recorded."""

from collections.abc import Sequence
from pathlib import Path

from benchmarks.scoring.accuracy import Result, score_case
from benchmarks.scoring.case import Case
from benchmarks.scoring.workers import run_each
from scoring.report import Outcome

UNALTERED_HEADINGS = ["Unaltered clips", "Pass", "Inconclusive", "Fail", "Skipped", "Stopped"]


def score_clips(clips: Sequence[Path], jobs: int) -> list[Result]:
    return run_each("Unaltered clips", _score, clips, jobs)


def unaltered_rows(results: Sequence[Result]) -> list[list[str]]:
    """A row for each check that judged any of them."""
    seen: dict[str, list[tuple[str, Outcome]]] = {}
    for result in results:
        for check in result.report.checks if result.report else ():
            seen.setdefault(check.name, []).append((result.case.name, check.outcome))
    order = (Outcome.PASS, Outcome.INCONCLUSIVE, Outcome.FAIL, Outcome.SKIPPED)
    return [
        [
            name,
            *(str(sum(outcome is wanted for _, outcome in clips)) for wanted in order),
            ", ".join(clip for clip, outcome in clips if outcome in order[1:3]),
        ]
        for name, clips in seen.items()
        if any(outcome is not Outcome.SKIPPED for _, outcome in clips)
    ]


def _score(clip: Path) -> Result:
    return score_case(Case("genuine", "unaltered", clip.stem, clip.parent, clips=(clip,)), clip)
