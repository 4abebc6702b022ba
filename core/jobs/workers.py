"""Which processes work through jobs."""

import os
import socket
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from core.jobs.models import Worker

BEAT_EVERY = timedelta(seconds=2)
PRESUMED_DEAD_AFTER = timedelta(seconds=10)


def own_name() -> str:
    """Host and process. Never cached, because a forked child has another."""
    return f"{socket.gethostname()[:100]}:{os.getpid()}"


def beat() -> None:
    now = timezone.now()
    if not Worker.objects.filter(name=own_name()).update(seen_at=now):
        Worker.objects.update_or_create(name=own_name(), defaults={"seen_at": now})


def forget_dead() -> int:
    return Worker.objects.filter(seen_at__lt=timezone.now() - PRESUMED_DEAD_AFTER).delete()[0]


def leave() -> None:
    Worker.objects.filter(name=own_name()).delete()


def alive() -> QuerySet[Worker]:
    return Worker.objects.filter(seen_at__gte=timezone.now() - PRESUMED_DEAD_AFTER).order_by("name")
