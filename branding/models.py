from typing import ClassVar

from django.db import models
from django_scopes import ScopedManager

from accounts.models import Tenant

# The same as in static/css/tokens.css.
DEFAULT_COLORS = {
    "primary_color": "#3B4FD8",
    "secondary_color": "#8FA2FF",
    "button_color": "#3B4FD8",
}


class Branding(models.Model):
    """How a tenant's capture page looks. A tenant without a row has the defaults."""

    tenant = models.OneToOneField(Tenant, models.CASCADE, primary_key=True, related_name="+")
    primary_color = models.CharField(max_length=7, default=DEFAULT_COLORS["primary_color"])
    secondary_color = models.CharField(max_length=7, default=DEFAULT_COLORS["secondary_color"])
    button_color = models.CharField(max_length=7, default=DEFAULT_COLORS["button_color"])
    logo_name = models.CharField(max_length=64, blank=True, db_index=True)
    logo_needs_dark_ground = models.BooleanField(default=False)

    objects: ClassVar[models.Manager["Branding"]] = ScopedManager(tenant="tenant")

    def __str__(self) -> str:
        return f"Branding of {self.tenant_id}"

    @property
    def colors(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in DEFAULT_COLORS}
