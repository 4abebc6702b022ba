"""Claims one job, runs it and records how it went."""

import logging
import math
import uuid
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from core.jobs.models import Job
from core.jobs.registry import JobKind, kinds
from core.jobs.runs import Run, RunOutcome, report
from core.jobs.workers import own_name

logger = logging.getLogger(__name__)

LONGEST_BACK_OFF_SECONDS = 300
NO_LEASE = {"lease": None, "leased_until": None, "worker": ""}
# A periodic run that took this long is logged even if it says that it found nothing to do.
LONGEST_IDLE_RUN = timedelta(seconds=1)


def run(job_id: int) -> None:
    """Does nothing if the job is finished, not yet due or in another worker's hands."""
    job = claim(job_id)
    if job is None:
        return
    kind = kinds[job.kind]
    tries_left = math.inf if job.is_periodic else kind.max_tries - job.tries
    # Tries are counted at the claim, so those that killed their worker count too.
    if tries_left >= 0 and _succeeds(_work, job, kind):
        return
    if tries_left <= 0 and _succeeds(_set_aside, job, kind):
        return
    _retry_later(job)


def claim(job_id: int) -> Job | None:
    # A kind that only a newer release knows is left for that release's workers.
    before = Job.objects.filter(pk=job_id, kind__in=kinds).first()
    if before is None:
        return None
    now, lease = timezone.now(), uuid.uuid4()
    Job.objects.claimable(now).filter(pk=job_id, worker=before.worker).update(
        lease=lease,
        leased_until=now + kinds[before.kind].lease,
        worker=own_name(),
        claimed_at=now,
        tries=F("tries") + 1,
        woken_at=None,
    )
    job = Job.objects.filter(pk=job_id, lease=lease).first()
    if job and before.worker:
        _report(before, RunOutcome.LEASE_LOST)
    return job


def _while_held(job: Job) -> QuerySet[Job]:
    """The job's row, or nothing once another worker has taken the lease over."""
    return Job.objects.filter(pk=job.pk, lease=job.lease)


def _succeeds(step: Callable[[Job, JobKind], None], job: Job, kind: JobKind) -> bool:
    try:
        step(job, kind)
    except Exception as error:
        logger.exception("Job %s failed on try %d", job, job.tries)
        # The type alone: a message could quote a customer's data.
        job.last_error = type(error).__name__
        return False
    return True


def _work(job: Job, kind: JobKind) -> None:
    _finish(job, kind, kind.work(**job.arguments))


@transaction.atomic
def _finish(job: Job, kind: JobKind, result: Any) -> None:
    if not _while_held(job).update(**NO_LEASE):
        logger.warning("Job %s outlived its lease; its result is dropped", job)
        _report(job, RunOutcome.TOO_LATE)
        return
    if kind.commit:
        kind.commit(result, **job.arguments)
    row = Job.objects.filter(pk=job.pk)
    if kind.every:
        row.update(due_at=timezone.now() + kind.every, tries=0, last_error="", woken_at=None)
    else:
        row.delete()
    if result or not kind.every or _time_taken(job) >= LONGEST_IDLE_RUN:
        _report(job, RunOutcome.SUCCEEDED)


@transaction.atomic
def _set_aside(job: Job, kind: JobKind) -> None:
    if _while_held(job).update(set_aside_at=timezone.now(), last_error=job.last_error, **NO_LEASE):
        logger.error("Job %s is set aside after %d tries", job, kind.max_tries)
        if kind.give_up:
            kind.give_up(**job.arguments)
        _report(job, RunOutcome.SET_ASIDE, job.last_error)
    else:
        _report(job, RunOutcome.TOO_LATE, job.last_error)


@transaction.atomic
def _retry_later(job: Job) -> None:
    back_off = timedelta(seconds=min(2 ** (job.tries - 1), LONGEST_BACK_OFF_SECONDS))
    is_held = _while_held(job).update(
        due_at=timezone.now() + back_off, last_error=job.last_error, woken_at=None, **NO_LEASE
    )
    _report(job, RunOutcome.FAILED if is_held else RunOutcome.TOO_LATE, job.last_error)


def _time_taken(job: Job) -> timedelta:
    now = timezone.now()
    return max(now - (job.claimed_at or now), timedelta())


def _report(job: Job, outcome: RunOutcome, error: str = "") -> None:
    has_known_end = outcome != RunOutcome.LEASE_LOST
    report(
        Run(
            kind=job.kind,
            queue=job.queue,
            reference=str(job.pk),
            try_number=job.tries,
            outcome=outcome,
            started_at=job.claimed_at or job.created_at,
            duration_ms=_time_taken(job) // timedelta(milliseconds=1) if has_known_end else None,
            error=error,
            worker=job.worker,
        )
    )
