"""Celery workers and the sweeper, as threads of `veraproof serve` or `veraproof worker`."""

import threading
from collections.abc import Iterable
from typing import Any

from celery.concurrency.thread import TaskPool
from celery.worker import WorkController, state
from django.conf import settings

from core.jobs.models import Queue
from core.jobs.sweeper import Sweeper
from veraproof.celery import app, consumed_queue

START_TIMEOUT_SECONDS = 30
DEFAULT_QUEUE_CONCURRENCY = 4
# These threads only wait for the network, and are started as they are needed.
DELIVERY_QUEUE_CONCURRENCY = 64


class OnDemandPool(TaskPool):  # type: ignore[misc]
    """Holds the consumer back while every thread is busy, and frees it the moment one is not.

    So a message stays in Redis, for any worker to take, until this one can start on it.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._busy = 0
        self._changed = threading.Condition()

    def on_apply(self, *args: Any, **kwargs: Any) -> Any:
        with self._changed:
            result = super().on_apply(*args, **kwargs)
            self._busy += 1
            result.f.add_done_callback(self._free_thread)
            self._changed.wait_for(lambda: self._busy < self.limit)
        return result

    def _free_thread(self, future: object) -> None:
        with self._changed:
            self._busy -= 1
            self._changed.notify_all()


class EmbeddedWorker:
    """One controller per queue, so that a backlog of video never delays other work."""

    def __init__(
        self, queues: Iterable[str] = Queue.values, concurrency: int | None = None
    ) -> None:
        """`concurrency` is the number of captures that are scored at once."""
        threads = {
            Queue.SCORING.value: concurrency or settings.WORKER_CONCURRENCY,
            Queue.DEFAULT.value: DEFAULT_QUEUE_CONCURRENCY,
            Queue.DELIVERY.value: DELIVERY_QUEUE_CONCURRENCY,
        }
        self.threads = {queue: threads[queue] for queue in queues}
        self._running: list[tuple[Any, threading.Thread]] = []
        self._sweeper = Sweeper()

    @property
    def is_working(self) -> bool:
        return all(thread.is_alive() for _, thread in self._running)

    def start(self) -> None:
        for queue, concurrency in self.threads.items():
            self._consume(queue, concurrency)
        self._sweeper.start()

    def stop(self) -> None:
        """Finish the tasks in hand. Those still waiting stay in the database for the next start."""
        if settings.REDIS_URL:
            # Each controller then stops on its own thread: no other may use its connection.
            state.should_stop = 0
            for _, thread in self._running:
                thread.join()
        else:
            for controller, _ in self._running:
                controller.stop()
        self._sweeper.stop()  # Last, as its heartbeat keeps others from taking those tasks over.

    def _consume(self, queue: str, concurrency: int) -> None:
        ready = threading.Event()
        controller = WorkController(
            app=app,
            hostname=f"{queue}@embedded",
            queues=[queue],
            pool_cls=OnDemandPool if settings.REDIS_URL else TaskPool,
            concurrency=concurrency,
            # Celery has one event loop for a process, which the controllers cannot share.
            use_eventloop=False,
            ready_callback=lambda consumer: ready.set(),
            without_gossip=True,
            without_heartbeat=True,
            without_mingle=True,
        )

        def work() -> None:
            consumed_queue.set(queue)
            controller.start()

        thread = threading.Thread(target=work, name=f"worker-{queue}", daemon=True)
        thread.start()
        if not ready.wait(START_TIMEOUT_SECONDS):
            raise RuntimeError(f"The worker for the {queue} queue did not start.")
        self._running.append((controller, thread))
