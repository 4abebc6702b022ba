"""The benchmark's flags."""

import argparse
import os
from collections.abc import Callable
from pathlib import Path

from benchmarks.scoring.cache import COUNTS, DEFAULT_CACHE, MOST_SEEDS
from benchmarks.scoring.folder import LAYOUT, tidy

GROUPS = ("genuine", "attack", "unusable", "real_genuine", "real_attack", "real_unusable")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="scripts/benchmark",
        description="Measure how often scoring is wrong, and what it costs.",
        epilog="Exits 0 if no target is missed, 1 if one is, and 2 for bad input.",
    )
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--set", choices=COUNTS, help="the simulated seeds (default: report)")
    source.add_argument("--folder", type=Path, help=f"your own captures: {LAYOUT}")
    add = parser.add_argument
    add(
        "--count",
        type=_whole(1, MOST_SEEDS),
        metavar="N",
        help="captures of each kind (default: 30 to report, 8 to tune, all of a folder)",
    )
    add(
        "--counts",
        type=_group_count,
        nargs="+",
        default=[],
        metavar="GROUP=N",
        help=f"the same for one group of kinds; 0 leaves it out. Groups: {', '.join(GROUPS)}",
    )
    add("--clips", type=Path, metavar="FOLDER", help="videos of real faces, to wear and to score")
    add("--kinds", nargs="+", metavar="KIND", help="only these kinds")
    add("--only", choices=["accuracy", "cost"], help="run one half")
    add(
        "--textbook",
        type=_whole(0, MOST_SEEDS),
        default=5,
        metavar="N",
        help="captures of each kind for the slow textbook method; 0 leaves it out (default: 5)",
    )
    add(
        "--networks",
        action=argparse.BooleanOptionalAction,
        help="insist on the neural networks, or score without them (default: those installed)",
    )
    add(
        "--jobs",
        type=_whole(1, 256),
        default=min(os.cpu_count() or 1, 8),
        metavar="N",
        help="processes for rendering and scoring (default: %(default)s)",
    )
    add("--json", type=Path, metavar="FILE", help="also keep every capture's checks here")
    add(
        "--cache",
        type=Path,
        default=DEFAULT_CACHE,
        metavar="FOLDER",
        help="where rendered captures are kept (default: .cache/captures)",
    )
    return parser


def _group_count(text: str) -> tuple[str, int]:
    group, equals, count = text.partition("=")
    if not equals or tidy(group) not in GROUPS:
        raise argparse.ArgumentTypeError(f"must be GROUP=N, with one of {', '.join(GROUPS)}")
    return tidy(group), _whole(0, MOST_SEEDS)(count)


def _whole(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.strip().isdecimal() or not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"must be a whole number from {least} to {most}")
        return int(text)

    return parse
