"""The scaled-out stack that several parts share: one web process, and workers as they ask."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psycopg

from benchmarks.load.receiver import receiving
from benchmarks.load.verification import SETTINGS, Site, Verification
from benchmarks.stack.process import Process
from benchmarks.stack.product import Stack, scaled_out
from scoring.networks import model_dir


@dataclass(frozen=True)
class Rig:
    stack: Stack
    site: Site
    database: psycopg.Connection[Any]

    @contextmanager
    def workers(self, count: int, concurrency: int) -> Iterator[list[Process]]:
        workers = [
            self.stack.add_worker(
                VERAPROOF_WORKER_CONCURRENCY=str(concurrency), VERAPROOF_MODEL_DIR=str(model_dir())
            )
            for _ in range(count)
        ]
        try:
            for worker in workers:
                worker.launch()
            for worker in workers:
                worker.wait_until_ready()
            yield workers
        finally:
            for worker in workers:
                worker.stop()


@contextmanager
def running_rig(folder: Path) -> Iterator[Rig]:
    with (
        receiving() as receiver,
        scaled_out(folder, webs=1, workers=0, **SETTINGS) as stack,
        stack.postgres.connect() as database,
    ):
        database.execute("SET TIME ZONE 'UTC'")
        site = Site(
            stack.webs[0].url,
            receiver,
            lambda sql, values: database.execute(sql.replace("?", "%s"), values),
        )
        yield Rig(stack, site, database)


def in_parallel(
    step: Callable[[Verification], object], verifications: Iterable[Verification], phones: int
) -> None:
    """Stops at the first error."""
    with ThreadPoolExecutor(phones) as pool:
        list(pool.map(step, verifications))
