"""What a part of the benchmark is given, and what it gives back."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Options:
    folder: Path
    """Empty, and this part's own."""
    quick: bool = False
    """Small sizes, which show that the benchmark works and measure little."""
    sessions: int | None = None
    """In place of a million."""


@dataclass(frozen=True)
class Figure:
    name: str
    target: str
    measured: str
    met: bool


@dataclass(frozen=True)
class Result:
    figures: list[Figure]
    details: list[str] = field(default_factory=list)
    """Blocks of Markdown, printed below the table of targets."""


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(str, row))} |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(headings), *lines[1:]])


def percentile(values: Iterable[float], percent: int) -> float:
    """By nearest rank, so the answer is a value that was measured."""
    ordered = sorted(values)
    return ordered[-(-len(ordered) * percent // 100) - 1]
