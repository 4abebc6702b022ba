from typing import ClassVar

from django.db import models
from django_scopes import ScopedManager

from accounts.models import Tenant

SHORTEST_CAPTURE_DAYS, LONGEST_CAPTURE_DAYS = 1, 90
SHORTEST_CLAIM_DAYS, DEFAULT_CLAIM_DAYS, LONGEST_CLAIM_DAYS = 30, 3 * 365, 5 * 365


class Policy(models.Model):
    """How long a tenant's captures are kept. A tenant without a row has the defaults."""

    tenant = models.OneToOneField(Tenant, models.CASCADE, primary_key=True, related_name="+")
    capture_days = models.PositiveSmallIntegerField(default=LONGEST_CAPTURE_DAYS)
    claim_days = models.PositiveSmallIntegerField(default=DEFAULT_CLAIM_DAYS)

    objects: ClassVar[models.Manager["Policy"]] = ScopedManager(tenant="tenant")

    class Meta:
        verbose_name_plural = "policies"

    def __str__(self) -> str:
        return f"Retention of {self.tenant_id}"
