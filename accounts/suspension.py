"""Shutting a tenant out, and letting it back in. Nothing of the tenant's is changed or deleted."""

import logging

from django.utils import timezone
from rest_framework.exceptions import PermissionDenied

from accounts.models import Tenant, User
from core.errors import Conflict

logger = logging.getLogger(__name__)


class Suspended(PermissionDenied):
    default_detail = "This account is suspended. Ask the operator of this service to restore it."
    default_code = "account_suspended"


def refuse_if_suspended(tenant: Tenant) -> None:
    """Call this only once the credentials are proved, so that a stranger learns nothing."""
    if tenant.is_suspended:
        raise Suspended


def suspend(tenant: Tenant, *, by: User) -> None:
    if tenant.pk == by.tenant_id:
        raise Conflict("You cannot suspend your own account. Ask another Master_Admin.")
    if Tenant.objects.filter(pk=tenant.pk, suspended_at=None).update(suspended_at=timezone.now()):
        logger.info("User %s suspended tenant %s", by.pk, tenant.pk)
    tenant.refresh_from_db(fields=["suspended_at"])


def restore(tenant: Tenant, *, by: User) -> None:
    if Tenant.objects.filter(pk=tenant.pk, suspended_at__isnull=False).update(suspended_at=None):
        logger.info("User %s restored tenant %s", by.pk, tenant.pk)
    tenant.suspended_at = None
