"""Celery workers and the sweeper, as threads of the serving process."""

import threading
from typing import Any

from celery.worker import WorkController
from django.conf import settings

from core.jobs.sweeper import Sweeper
from veraproof.celery import app

START_TIMEOUT_SECONDS = 30
DEFAULT_QUEUE_CONCURRENCY = 4
# These threads only wait for the network, and are started as they are needed.
DELIVERY_QUEUE_CONCURRENCY = 64


class EmbeddedWorker:
    """One controller per queue, so that a backlog of video never delays other work."""

    def __init__(self) -> None:
        self._controllers: list[Any] = []
        self._sweeper = Sweeper()

    def start(self) -> None:
        # One at a time: a controller's choice of queues lives on the app until it is consuming.
        self._consume("scoring", settings.WORKER_CONCURRENCY)
        self._consume("default", DEFAULT_QUEUE_CONCURRENCY)
        self._consume("delivery", DELIVERY_QUEUE_CONCURRENCY)
        self._sweeper.start()

    def stop(self) -> None:
        """Finish the tasks in hand. Those still waiting stay in the database for the next start."""
        self._sweeper.stop()
        for controller in self._controllers:
            controller.stop()

    def _consume(self, queue: str, concurrency: int) -> None:
        ready = threading.Event()
        controller = WorkController(
            app=app,
            hostname=f"{queue}@embedded",
            queues=[queue],
            pool="threads",
            concurrency=concurrency,
            ready_callback=lambda consumer: ready.set(),
            without_gossip=True,
            without_heartbeat=True,
            without_mingle=True,
        )
        threading.Thread(target=controller.start, name=f"worker-{queue}", daemon=True).start()
        if not ready.wait(START_TIMEOUT_SECONDS):
            raise RuntimeError(f"The worker for the {queue} queue did not start.")
        self._controllers.append(controller)
