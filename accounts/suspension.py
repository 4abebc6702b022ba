"""Shutting a tenant out, and letting it back in. Nothing of the tenant's is changed or deleted."""

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone
from rest_framework.exceptions import PermissionDenied

from accounts.locking import lock_tenant
from accounts.models import Tenant, User
from core.audit.services import audit
from core.errors import Conflict

# For the apps above this one. Sent with `tenant`, while its row is locked and still suspended.
restoring = Signal()


class Suspended(PermissionDenied):
    default_detail = "This account is suspended. Ask the operator of this service to restore it."
    default_code = "account_suspended"


def refuse_if_suspended(tenant: Tenant) -> None:
    """Call this only once the credentials are proved, so that a stranger learns nothing."""
    if tenant.is_suspended:
        raise Suspended


@transaction.atomic
def suspend(tenant: Tenant, *, by: User) -> None:
    _refuse_if_closed(tenant)
    if tenant.pk == by.tenant_id:
        raise Conflict("You cannot suspend your own account. Ask another Master_Admin.")
    if Tenant.objects.filter(pk=tenant.pk, suspended_at=None).update(suspended_at=timezone.now()):
        audit(tenant.pk, "account.suspended", tenant.pk)
    tenant.refresh_from_db(fields=["suspended_at"])


@transaction.atomic
def restore(tenant: Tenant) -> None:
    current = lock_tenant(tenant.pk)
    _refuse_if_closed(current)
    if current.is_suspended:
        restoring.send(Tenant, tenant=current)
        Tenant.objects.filter(pk=tenant.pk).update(suspended_at=None)
        audit(tenant.pk, "account.restored", tenant.pk)
    tenant.suspended_at = None


def _refuse_if_closed(tenant: Tenant) -> None:
    if tenant.closed_at:
        raise Conflict("This account was closed by its Admin, which cannot be undone.")
