"""The Celery app. Tasks are `shared_task`s in each app's `tasks` module."""

import os
from contextvars import ContextVar
from typing import Any

from celery import Celery, signals
from celery.app.amqp import AMQP

from core import request_id

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "veraproof.settings")

consumed_queue: ContextVar[str] = ContextVar("consumed_queue", default="")


class _QueuePerThread(AMQP):  # type: ignore[misc]
    """Celery keeps one choice of queues for the app, and reads it again at each reconnection.

    After an outage of Redis, every controller in a process would take the last one's queue.
    """

    def TaskConsumer(self, channel: Any, queues: Any = None, **options: Any) -> Any:
        if name := consumed_queue.get():
            queues = [self.queues[name]]
        return super().TaskConsumer(channel, queues, **options)


app = Celery("veraproof", amqp=_QueuePerThread)
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current app is per thread; requests and tasks on other threads fall back to the default.
app.set_default()


@signals.before_task_publish.connect
def _pass_request_id_on(headers: dict[str, Any], **kwargs: Any) -> None:
    headers["veraproof_request_id"] = request_id.current.get()


@signals.task_prerun.connect
def _take_request_id_up(task_id: str, task: Any, **kwargs: Any) -> None:
    """A task that no request started goes by its own id."""
    request_id.current.set(task.request.get("veraproof_request_id") or task_id)


@signals.task_postrun.connect
def _put_request_id_down(**kwargs: Any) -> None:
    request_id.current.set("")
