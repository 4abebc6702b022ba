"""The steps that expiry, redaction and closing share."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone
from django_scopes import scopes_disabled

from core.jobs.models import Job
from core.jobs.registry import JobKind
from sessions_app.models import Attempt, Fingerprint

NO_FILES = dict.fromkeys(("video_key", "imu_key", "optical_flow_key", "best_frame_key"), "")
# A deletion is a promise, so its job is not set aside. At the longest back-off, this is years.
UNTIL_DONE = 1_000_000
# Long enough for any upload or scoring that was under way to have ended, or crashed.
SECOND_PASS_AFTER = timedelta(minutes=30)
CHECKPOINT_WAIT_MS = 2000


class DatabaseBusy(Exception):
    pass


def attempts_of(session_ids: Sequence[UUID]) -> QuerySet[Attempt]:
    with scopes_disabled():
        return Attempt.objects.filter(session__in=session_ids)


def delete_fingerprints(session_id: UUID) -> None:
    with scopes_disabled():
        Fingerprint.objects.filter(attempt__session=session_id).only("pk").delete()


def run_later(kind: JobKind, delay: timedelta, **arguments: Any) -> None:
    """In the caller's transaction. The sweeper wakes it when it is due."""
    due_at = timezone.now() + delay
    Job.objects.create(kind=kind.name, queue=kind.queue, arguments=arguments, due_at=due_at)


def flush_old_pages() -> None:
    """SQLite's log keeps a page's earlier versions until it is emptied."""
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        return
    with connection.cursor() as cursor:
        (usual_wait,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        # Every writer waits while this waits for a reader.
        cursor.execute(f"PRAGMA busy_timeout={CHECKPOINT_WAIT_MS}")
        try:
            is_busy, *_ = cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
        finally:
            cursor.execute(f"PRAGMA busy_timeout={usual_wait}")
    if is_busy:
        raise DatabaseBusy
