"""Kills workers by what they hold, which the jobs table tells."""

import threading
import time
from contextlib import suppress

import psycopg

from benchmarks.faults.checks import KILLS_BEFORE_SET_ASIDE
from benchmarks.faults.evidence import Evidence
from benchmarks.faults.records import rows
from benchmarks.stack.process import Process
from benchmarks.stack.product import READY, Stack

WATCH_SECONDS = 0.02
_POISON_JOB = """
    SELECT lease, worker, set_aside_at FROM jobs_job WHERE arguments ->> 'attempt_id' = %s
"""
_SCORING = "SELECT worker FROM jobs_job WHERE queue = 'scoring' AND leased_until > now()"


class Killer:
    def __init__(self, stack: Stack, run: Evidence, over: threading.Event) -> None:
        self._stack, self._run, self._over = stack, run, over
        self._lock = threading.Lock()
        # Kept across a restart of PostgreSQL, or one claim would count as two kills.
        self._killed_lease: object = None
        self._killed_at = 0.0

    def kill(self, process: Process) -> None:
        """SIGKILL, and a new start at once, as a supervisor would give it."""
        with self._lock:
            process.kill()
            process.launch()

    def supervise(self) -> None:
        """Starts again a worker that refused to start during an outage."""
        while not self._over.wait(1):
            with self._lock:
                for worker in self._stack.workers:
                    if worker.is_running:
                        continue
                    if READY in worker.output:
                        self._run.mishaps.append(f"{worker.log.stem} ended by itself.")
                    worker.launch()

    def busy_workers(self) -> list[Process]:
        return [each for (name,) in rows(self._stack, _SCORING) for each in self._named(name)]

    def act_as_poison(self) -> None:
        """Kills whichever worker claims the poison capture, until its job is gone or set aside."""
        while not self._over.is_set():
            with suppress(psycopg.OperationalError), self._stack.postgres.connect() as database:
                self._watch(database)
                return
            self._over.wait(WATCH_SECONDS)

    def _watch(self, database: psycopg.Connection[tuple[object, ...]]) -> None:
        def job() -> tuple[object, ...] | None:
            return database.execute(_POISON_JOB, [self._run.poison]).fetchone()

        while not self._over.wait(WATCH_SECONDS):
            was_accepted = self._run.poison in self._run.accepted
            if (row := job()) is None:
                if was_accepted:
                    return
                continue
            lease, name, set_aside_at = row
            if self._killed_at and lease != self._killed_lease:
                self._run.takeover_seconds.append(time.monotonic() - self._killed_at)
                self._killed_at = 0.0
            if set_aside_at:
                return
            # After the last kill a worker claims the job once more, only to set it aside.
            if (
                not lease
                or lease == self._killed_lease
                or self._run.poison_kills == KILLS_BEFORE_SET_ASIDE
            ):
                continue
            for worker in self._named(str(name)):
                self.kill(worker)
            self._run.poison_kills += 1
            self._killed_lease, self._killed_at = lease, time.monotonic()
            if (after := job()) and after[0] != lease:  # An outage had ended that run already.
                self._run.poison_kills -= 1
                self._killed_at = 0.0

    def _named(self, name: str) -> list[Process]:
        """Only ever this stack's own children."""
        with self._lock:
            return [each for each in self._stack.workers if name.endswith(f":{each.child.pid}")]
