"""The captures that are uploaded: simulated, at a phone's size, and rendered once."""

import json
import os
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from benchmarks.scoring.cache import Cache
from benchmarks.scoring.case import Case
from benchmarks.scoring.workers import run_each
from benchmarks.simulator import simulate
from benchmarks.stack.phone import Recording

CORES = len(os.sched_getaffinity(0))
CODECS = ("vp8", "h264", "vp8", "vp9") * 2


@dataclass(frozen=True)
class Take:
    video: Path
    imu: Path

    @cached_property
    def recording(self) -> Recording:
        return Recording.read(self.video, self.imu)

    @cached_property
    def challenge(self) -> tuple[str, int]:
        """The prompts that it answers, as JSON, and its length in milliseconds."""
        trace = json.loads(self.recording.imu)
        return json.dumps(trace["prompts"]), trace["duration_ms"]


@cache
def takes() -> list[Take]:
    seeds = range(len(CODECS))
    run_each("Rendering", _render, [s for s in seeds if not _case(s).folder.exists()], CORES)
    return [Take(*_case(seed).files()) for seed in seeds]


def _case(seed: int) -> Case:
    name = f"{seed}-{CODECS[seed]}"
    return Case("genuine", "load", name, Cache().root / "load" / name)


def _render(seed: int) -> None:
    Cache().keep(_case(seed).folder, simulate("normal", seed, codec=CODECS[seed]).write)
