from django.db import models

from core.jobs.models import Queue
from core.jobs.runs import RunOutcome


class Increment(models.Model):
    """A counter is the sum of its rows. Writers only insert, so none waits for another."""

    id = models.BigAutoField(primary_key=True)
    name = models.CharField(max_length=100)
    labels = models.CharField(max_length=200, blank=True)
    amount = models.BigIntegerField()

    def __str__(self) -> str:
        return f"{self.name} +{self.amount}"


class WorkerActivity(models.Model):
    """One run of a job, or one attempt at a delivery."""

    id = models.BigAutoField(primary_key=True)
    worker = models.CharField(max_length=120)
    kind = models.CharField(max_length=100)
    queue = models.CharField(max_length=30, choices=Queue)
    reference = models.CharField(max_length=40)
    try_number = models.PositiveIntegerField()
    outcome = models.CharField(max_length=20, choices=RunOutcome)
    error = models.CharField(max_length=200, blank=True)
    started_at = models.DateTimeField(db_index=True)
    duration_ms = models.PositiveBigIntegerField(null=True)

    class Meta:
        verbose_name_plural = "worker activity"

    def __str__(self) -> str:
        return f"{self.kind} on {self.worker}"
