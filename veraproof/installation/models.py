from django.db import models
from django.utils import timezone


class KeyCheck(models.Model):
    """One row, by which a process can tell whether it has this database's secret key."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    value = models.CharField(max_length=64)
    accepted_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return "The secret key's check value"
