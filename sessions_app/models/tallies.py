from typing import ClassVar

from django.db import models
from django.db.models import Q
from django_scopes import ScopedManager

from accounts.models import Environment, Tenant


class Topic(models.TextChoices):
    """What a tally counts. Each label says what its `name` and `detail` hold."""

    STATUS = "status", "Sessions by status and decision"
    SCORE = "score", "Sessions by the lower edge of their score's bin"
    STEPS = "steps", "Sessions by the steps that they reached"  # `detail` is `stuck_on`.
    PLATFORM = "platform", "Sessions by their last attempt's platform and outcome"
    VERDICT = "verdict", "Sessions by verdict and last platform"
    CHECK = "check", "Failed attempts by check"
    CAUSE = "cause", "Unsettled attempts by cause"


class Tally(models.Model):
    """A part, possibly negative, of a count of one day's ended sessions. See `rollups`."""

    id = models.BigAutoField(primary_key=True)
    # No constraint, whose check would lock the tenant's row whenever a session ends.
    tenant = models.ForeignKey(
        Tenant, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False
    )
    environment = models.CharField(max_length=20, choices=Environment)
    day = models.DateField()
    topic = models.CharField(max_length=20, choices=Topic)
    name = models.TextField(blank=True)
    detail = models.TextField(blank=True)
    count = models.BigIntegerField(default=0)
    scored = models.BigIntegerField(default=0)
    score_sum = models.BigIntegerField(default=0)
    is_folded = models.BooleanField(default=False)

    objects: ClassVar[models.Manager["Tally"]] = ScopedManager(tenant="tenant")

    class Meta:
        verbose_name_plural = "tallies"
        indexes = [
            models.Index(fields=["topic", "tenant", "environment", "day"], name="tally_lookup"),
            models.Index(fields=["id"], condition=Q(is_folded=False), name="tally_unfolded"),
        ]

    def __str__(self) -> str:
        return f"{self.count:+} {self.topic} on {self.day}"
