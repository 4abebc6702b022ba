from datetime import UTC, datetime

from django.db import models


def minute_number(moment: datetime) -> int:
    return int(moment.timestamp() // 60)


def minute_start(number: int) -> datetime:
    return datetime.fromtimestamp(number * 60, UTC)


class HealthMinute(models.Model):
    """What all web processes together recorded in one minute."""

    # Minutes since 1970, so that SQL finds a minute's neighbour alike on every database.
    number = models.BigIntegerField(primary_key=True)
    # False if counts arrived only later, because no process could reach the database at the time.
    has_heartbeat = models.BooleanField(default=False)
    requests = models.PositiveBigIntegerField(default=0)
    errors = models.PositiveBigIntegerField(default=0)
    total_ms = models.FloatField(default=0)
    last_error_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{minute_start(self.number):%Y-%m-%d %H:%M}"
