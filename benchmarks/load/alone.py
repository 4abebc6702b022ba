"""Scoring alone: `scoring.score` on local files, in one warm process for each core."""

import multiprocessing
import os
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.synchronize import Barrier
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from benchmarks.load.takes import CORES, Take
from scoring import score
from scoring.isolation.nurseries import TUNING

MOST_SECONDS = 300


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float


@contextmanager
def scorers(warm_up: Take) -> Iterator[Executor]:
    context = multiprocessing.get_context("spawn")
    ready = context.Barrier(CORES)
    with ProcessPoolExecutor(CORES, context, _prepare, (warm_up.video, warm_up.imu, ready)) as pool:
        # As the stack's children: with the same tuning.
        with patch.dict(os.environ, TUNING):
            list(pool.map(int, range(CORES)))  # Each of these starts a process.
        yield pool


def time_scoring(pool: Executor, takes: Sequence[Take]) -> Timing:
    videos, traces = [take.video for take in takes], [take.imu for take in takes]
    started = time.monotonic()
    cpu_seconds = sum(pool.map(_score, videos, traces, timeout=MOST_SECONDS))
    return Timing(time.monotonic() - started, cpu_seconds)


def _prepare(video: Path, imu: Path, ready: Barrier) -> None:
    score(video, imu)
    ready.wait(MOST_SECONDS)


def _score(video: Path, imu: Path) -> float:
    started = time.process_time()
    score(video, imu)
    return time.process_time() - started
