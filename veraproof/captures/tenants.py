"""Finds the tenant that an operator means."""

from uuid import UUID

from django.core.management import CommandError

from accounts.models import Tenant, User
from core.commands import database_in_use


def tenant_named(typed: str) -> Tenant:
    """By its id, or by the email address of any of its users."""
    typed = typed.strip()
    if "@" in typed:
        found = Tenant.objects.filter(users__email=User.objects.normalize_email(typed))
    else:
        try:
            found = Tenant.objects.filter(pk=UUID(typed))
        except ValueError:
            raise CommandError(
                f"{typed!r} is neither a tenant's id nor an email address."
            ) from None
    if (tenant := found.first()) is None:
        raise CommandError(f"No tenant in {database_in_use()} goes by {typed!r}.")
    if tenant.closed_at:
        raise CommandError("That account has been closed, and its captures go with it.")
    if tenant.is_demo:
        raise CommandError("That is the demo tenant, whose captures say nothing about accuracy.")
    return tenant
