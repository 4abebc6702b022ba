"""The faults. Each one has been undone by the time it returns."""

import queue
import random
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import redis

from benchmarks.faults.callers import Callers
from benchmarks.faults.evidence import Evidence
from benchmarks.faults.killing import Killer
from benchmarks.faults.relay import Relay
from benchmarks.stack.process import wait_until
from benchmarks.stack.product import READY, Stack

OUTAGE_SECONDS = 4
# Longer than a delivery's retries, so that some run out.
RECEIVER_AWAY_SECONDS = 20
STORAGE_AWAY = "Storage away"


@dataclass
class Injuries:
    stack: Stack
    storage: Relay
    receiver: Relay
    callers: Callers
    killer: Killer
    run: Evidence
    chance: random.Random
    held_uploads: queue.Queue[tuple[Callable[[], None], Callable[[], None]]] = field(
        default_factory=queue.Queue
    )
    """From phones that have sealed and wait: how to try the upload, and how to let them go on."""

    def plan(self) -> list[tuple[str, Callable[[str], None]]]:
        plan: list[tuple[str, Callable[[str], None]]] = [
            *[("Worker killed", self._kill_worker)] * 3,
            *[("Web process killed", self._kill_web)] * 2,
            *[("Redis emptied", self._empty_redis)] * 2,
            ("Redis restarted", self._restart_redis),
            ("PostgreSQL restarted", self._restart_postgres),
            ("PostgreSQL crashed", self._crash_postgres),
            (STORAGE_AWAY, self._take_storage),
            ("Receiver away", self._take_receiver),
        ]
        self.chance.shuffle(plan)
        return plan

    def _kill_worker(self, name: str) -> None:
        with suppress(TimeoutError):
            wait_until(self.killer.busy_workers, seconds=5)
        self.killer.kill(self.chance.choice(self.killer.busy_workers() or self.stack.workers))

    def _kill_web(self, name: str) -> None:
        web = self.chance.choice(self.stack.webs)
        self.killer.kill(web)
        web.wait_until_ready()

    def _empty_redis(self, name: str) -> None:
        with redis.Redis.from_url(self.stack.redis.url) as private:
            private.flushall()

    def _restart_redis(self, name: str) -> None:
        self._await_workers()
        self.stack.redis.kill()
        self._probe_api(name)
        self.stack.redis.start()

    def _restart_postgres(self, name: str) -> None:
        self._await_workers()
        self.stack.postgres.stop()
        self._probe_api(name)
        self.stack.postgres.start()

    def _crash_postgres(self, name: str) -> None:
        self._await_workers()
        self.stack.postgres.child.send_signal(signal.SIGQUIT)  # No checkpoint: it must recover.
        self.stack.postgres.child.wait()
        self._probe_api(name)
        self.stack.postgres.start()

    def _take_storage(self, name: str) -> None:
        upload, release = self.held_uploads.get(timeout=120)
        self._await_workers()
        self.storage.stop()
        self.run.probes.append((name, self.callers.refusal_of(upload)))
        release()
        time.sleep(2 * OUTAGE_SECONDS)  # Longer than a failing job's three tries.
        self.storage.start()

    def _take_receiver(self, name: str) -> None:
        self.receiver.stop()
        time.sleep(RECEIVER_AWAY_SECONDS)
        self.receiver.start()

    def _probe_api(self, name: str) -> None:
        for web in self.stack.webs:
            refusal = self.callers.refusal_of(partial(self.callers.list_sessions, web.url))
            self.run.probes.append((name, refusal))
        time.sleep(OUTAGE_SECONDS)

    def _await_workers(self) -> None:
        """An outage should meet workers at work."""
        wait_until(lambda: any(READY in worker.output for worker in self.stack.workers))
