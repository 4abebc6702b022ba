"""Work that is due and not yet finished."""

from dataclasses import dataclass

from django.db.models import Count, Min
from django.utils import timezone
from django_scopes import scopes_disabled

from core.jobs.models import Job, Queue
from webhooks.models import Delivery, DeliveryStatus


@dataclass
class Backlog:
    depth: int = 0
    oldest_seconds: float = 0


def backlogs() -> dict[str, Backlog]:
    now = timezone.now()
    measures = {"depth": Count("pk"), "oldest": Min("due_at")}
    jobs = Job.objects.filter(is_periodic=False, set_aside_at=None, due_at__lte=now)
    with scopes_disabled():  # A delivery is its own row, and has no job.
        deliveries = Delivery.objects.filter(status=DeliveryStatus.PENDING, due_at__lte=now)
    rows = [
        *jobs.values("queue").annotate(**measures),
        {"queue": Queue.DELIVERY.value, **deliveries.aggregate(**measures)},
    ]
    found = {name: Backlog() for name in Queue.values}
    for row in rows:
        if row["depth"]:
            backlog = found.setdefault(row["queue"], Backlog())
            backlog.depth += row["depth"]
            age = (now - row["oldest"]).total_seconds()
            backlog.oldest_seconds = max(backlog.oldest_seconds, age)
    return found


def jobs_set_aside() -> int:
    return Job.objects.exclude(set_aside_at=None).count()
