from typing import ClassVar

from django.db import models
from django_scopes import ScopedManager

from accounts.models import Environment, Tenant
from sessions_app.models.sessions import Attempt


class Fingerprint(models.Model):
    """The signature of an attempt's video or trace, as `scoring.reuse` makes it."""

    attempt = models.ForeignKey(Attempt, models.CASCADE, related_name="fingerprints")
    stream = models.CharField(max_length=10)
    signature = models.BinaryField()

    objects: ClassVar[models.Manager["Fingerprint"]] = ScopedManager(
        tenant="attempt__session__tenant"
    )

    def __str__(self) -> str:
        return f"Fingerprint of the {self.stream} of {self.attempt_id}"


class FingerprintWord(models.Model):
    """A key to find a fingerprint by. It repeats what a search filters on, to need no join."""

    fingerprint = models.ForeignKey(Fingerprint, models.CASCADE, related_name="words")
    tenant = models.ForeignKey(Tenant, models.CASCADE, related_name="+", db_index=False)
    environment = models.CharField(max_length=20, choices=Environment)
    stream = models.CharField(max_length=10)
    key = models.BigIntegerField()
    tick = models.PositiveSmallIntegerField()

    objects: ClassVar[models.Manager["FingerprintWord"]] = ScopedManager(tenant="tenant")

    class Meta:
        indexes = [
            models.Index(fields=["tenant", "environment", "stream", "key"], name="word_lookup")
        ]

    def __str__(self) -> str:
        return f"{self.key:x}"
