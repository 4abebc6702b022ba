import uuid
from typing import Any, ClassVar, NoReturn

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from django_scopes import ScopedManager

from core.audit.actor import ActorType


class AppendOnly(models.QuerySet["AuditEntry"]):
    """A trigger in the database refuses updates."""

    def delete(self) -> NoReturn:
        raise TypeError("Audit entries are deleted only with their account.")


class AuditEntry(models.Model):
    """Names its actor and target without foreign keys, so that it outlives both."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    tenant = models.ForeignKey("accounts.Tenant", models.CASCADE, related_name="+", db_index=False)
    created_at = models.DateTimeField(default=timezone.now)
    action = models.CharField(max_length=60)
    actor_type = models.CharField(max_length=20, choices=ActorType)
    actor_id = models.UUIDField(null=True)
    actor_label = models.CharField(max_length=254, blank=True)
    address = models.CharField(max_length=50, blank=True)
    request_id = models.CharField(max_length=128, blank=True)
    target_id = models.CharField(max_length=64, blank=True)
    details = models.JSONField(default=dict, encoder=DjangoJSONEncoder)

    objects: ClassVar[models.Manager["AuditEntry"]] = ScopedManager(
        tenant="tenant", _manager_class=models.Manager.from_queryset(AppendOnly)
    )

    class Meta:
        verbose_name_plural = "audit entries"
        indexes = [
            models.Index(fields=["tenant", "-created_at"], name="audit_newest"),
            models.Index(fields=["target_id"], name="audit_target"),
        ]

    def __str__(self) -> str:
        return self.action

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        AppendOnly(AuditEntry).delete()
