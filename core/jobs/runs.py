"""Tells whoever keeps a log how each run of a job or a delivery ended."""

from dataclasses import dataclass, field
from datetime import datetime

from django.db import models
from django.dispatch import Signal

from core.jobs.workers import own_name


class RunOutcome(models.TextChoices):
    SUCCEEDED = "succeeded", "Succeeded"
    FAILED = "failed", "Failed"
    SET_ASIDE = "set_aside", "Set aside"
    # Reported by the worker that takes over, since the first may be dead.
    LEASE_LOST = "lease_lost", "Lease lost"
    TOO_LATE = "too_late", "Too late"


@dataclass(frozen=True)
class Run:
    kind: str
    queue: str
    reference: str
    """The id of the job or the delivery."""
    try_number: int
    outcome: RunOutcome
    started_at: datetime
    duration_ms: int | None
    error: str = ""
    """An exception's type or a status, never a message, which could quote a customer's data."""
    worker: str = field(default_factory=own_name)


run_ended = Signal()


def report(run: Run) -> None:
    """Call it in the transaction that stores the outcome, so that it needs no commit of its own."""
    run_ended.send(Run, run=run)
