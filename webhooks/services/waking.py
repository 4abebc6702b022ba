"""Messages that bring a worker to a webhook. The rows hold the work, so one may be lost."""

from datetime import datetime, timedelta
from uuid import UUID

from celery import current_app
from django.db import transaction

from core.jobs.models import Queue
from core.outages.causes import despite_outage

DELIVER_TASK = "webhooks.deliver"
# A worker that came a moment early would find nothing due.
TIMER_MARGIN = timedelta(milliseconds=10)


def wake(webhook_id: UUID, at: datetime | None = None) -> None:
    """Sends the message once the caller's transaction commits."""

    @despite_outage("wake a worker")
    def wake_worker() -> None:
        current_app.send_task(
            DELIVER_TASK,
            [str(webhook_id)],
            queue=Queue.DELIVERY.value,
            eta=at + TIMER_MARGIN if at else None,
            retry=False,
            ignore_result=True,
        )

    transaction.on_commit(wake_worker, robust=True)
