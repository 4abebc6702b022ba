from datetime import timedelta

from celery import shared_task
from django.db import close_old_connections

from core.jobs.registry import JobKind, register
from core.outages.causes import despite_outage
from webhooks.services import history, queue
from webhooks.services.waking import DELIVER_TASK


@shared_task(name=DELIVER_TASK, ignore_result=True)
def deliver(webhook_id: str) -> None:
    try:
        with despite_outage("deliver an event"):  # It stays pending, with its retries unspent.
            queue.deliver_next(webhook_id)
    finally:
        close_old_connections()


WAKE_OVERDUE = register(
    JobKind(name="webhooks.wake_overdue", work=queue.wake_overdue, every=timedelta(seconds=5))
)

PRUNE = register(JobKind(name="webhooks.prune", work=history.prune, every=timedelta(hours=1)))
