import uuid
from typing import ClassVar

from django.db import models
from django.utils import timezone
from django_scopes import ScopedManager

from accounts.models import Environment, Tenant, User
from sessions_app.models import Decision, Session


class Rule(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    tenant = models.ForeignKey(Tenant, models.CASCADE, related_name="rules")
    position = models.PositiveSmallIntegerField()
    name = models.CharField(max_length=100)
    enabled = models.BooleanField(default=True)
    # Empty for both.
    environment = models.CharField(max_length=20, choices=Environment, blank=True)
    condition = models.JSONField()
    decision = models.CharField(max_length=20, choices=Decision)
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)

    objects: ClassVar[models.Manager["Rule"]] = ScopedManager(tenant="tenant")

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return str(self.pk)


class ReviewSettings(models.Model):
    tenant = models.OneToOneField(Tenant, models.CASCADE, primary_key=True, related_name="+")
    strict_mode = models.BooleanField(default=False)

    objects: ClassVar[models.Manager["ReviewSettings"]] = ScopedManager(tenant="tenant")

    class Meta:
        verbose_name_plural = "review settings"

    def __str__(self) -> str:
        return f"Review settings of {self.tenant_id}"


class Source(models.TextChoices):
    VERDICT = "verdict"
    RULE = "rule"
    STRICT_MODE = "strict_mode"
    USER = "user"
    API_KEY = "api_key", "API key"


class DecisionRecord(models.Model):
    """One decision on a session. It copies what it names, so it outlives a rule or a user."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    session = models.ForeignKey(Session, models.CASCADE, related_name="decisions")
    version = models.PositiveIntegerField()
    decision = models.CharField(max_length=20, choices=Decision)
    previous_decision = models.CharField(max_length=20, choices=Decision, blank=True)
    source = models.CharField(max_length=20, choices=Source)
    # Of the rule, user or key. No foreign key: deleting a rule must not fail a session's ending.
    source_id = models.UUIDField(null=True)
    source_name = models.TextField(blank=True)
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    condition = models.JSONField(null=True)
    reason = models.TextField(blank=True)
    decided_at = models.DateTimeField()

    objects: ClassVar[models.Manager["DecisionRecord"]] = ScopedManager(tenant="session__tenant")

    class Meta:
        ordering = ["version"]
        constraints = [
            models.UniqueConstraint(fields=["session", "version"], name="one_decision_per_version")
        ]

    def __str__(self) -> str:
        return f"Decision {self.version} on {self.session_id}"


class Hold(models.Model):
    """Who has a session open. A row whose time has passed means nothing."""

    session = models.OneToOneField(Session, models.CASCADE, primary_key=True, related_name="hold")
    holder_id = models.UUIDField()
    holder_name = models.TextField()
    expires_at = models.DateTimeField()

    objects: ClassVar[models.Manager["Hold"]] = ScopedManager(tenant="session__tenant")

    def __str__(self) -> str:
        return f"Hold on {self.session_id}"

    @property
    def if_live(self) -> "Hold | None":
        return self if timezone.now() < self.expires_at else None
