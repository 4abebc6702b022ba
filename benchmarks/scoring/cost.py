"""CPU time and peak memory of the engine, plain decoding and the textbook method."""

import json
import subprocess
import sys
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.scoring.cache import Cache
from benchmarks.scoring.case import Case
from benchmarks.scoring.workers import run_each
from benchmarks.simulator import simulate
from scoring.challenge import Challenge, Move, Prompt

CODECS = ("vp8", "vp9", "h264")
SECONDS = 7
LONGER = 8
REPEATS = 3
MOVES = (Move.LEFT, Move.CENTER, Move.UP, Move.CENTER, Move.RIGHT, Move.CENTER)
PROMPT_TIMES = (600, 1750, 2700, 3850, 4800, 5950)


class Run(NamedTuple):
    method: str
    codec: str
    length: int = 1


LONG_RUN = Run("engine", "vp8", LONGER)
# It is too slow to run on each codec. The one that decodes quickest favours it.
TEXTBOOK_RUN = Run("textbook", "h264")


@dataclass(frozen=True)
class Cost:
    seconds: float
    first_seconds: float
    megabytes: float
    verdict: str


Costs = dict[Run, Cost]


def measure_costs(cache: Cache, with_textbook: bool) -> Costs:
    """One process at a time, so that the runs do not slow each other."""
    runs = [Run(method, codec) for codec in CODECS for method in ("decoding", "engine")]
    runs += [LONG_RUN, TEXTBOOK_RUN] if with_textbook else [LONG_RUN]
    return dict(zip(runs, run_each("Cost", partial(_measure, cache), runs), strict=True))


def probe(method: str, video: Path, imu: Path, repeats: int) -> Cost:
    arguments = [method, str(video.resolve()), str(imu.resolve()), str(repeats)]
    command = [sys.executable, "-m", "benchmarks.scoring.probe", *arguments]
    return Cost(**json.loads(subprocess.check_output(command, cwd=Path(__file__).parents[2])))


def _measure(cache: Cache, run: Run) -> Cost:
    repeats = {TEXTBOOK_RUN: 1, LONG_RUN: 2}.get(run, REPEATS)
    return probe(run.method, *_capture(cache, run.codec, run.length), repeats)


def _capture(cache: Cache, codec: str, length: int) -> tuple[Path, Path]:
    name = f"{codec}-{SECONDS * length}s"
    case = Case("genuine", "cost", name, cache.root / "cost" / name)
    if not case.folder.exists():
        prompts = tuple(
            Prompt(lap * SECONDS * 1000 + t, move)
            for lap in range(length)
            for t, move in zip(PROMPT_TIMES, MOVES, strict=True)
        )
        challenge = Challenge(prompts, length * SECONDS * 1000)
        cache.keep(case.folder, simulate("normal", 2, challenge, codec=codec, dropped=0).write)
    return case.files()
