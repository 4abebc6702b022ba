"""Reading what a tenant has been billed."""

import re

from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.models import Tenant
from billing.models import Invoice, InvoiceStatus
from billing.services.subscriptions import subscription_of


def has_status(status: str) -> Q:
    """`Invoice.status` as a condition. Any other text matches every invoice."""
    today = timezone.now().date()
    conditions: dict[str, Q] = {
        InvoiceStatus.PAID: Q(paid_at__isnull=False),
        InvoiceStatus.PENDING: Q(paid_at=None, due_on__gte=today),
        InvoiceStatus.OVERDUE: Q(paid_at=None, due_on__lt=today),
    }
    return conditions.get(status, Q())


def typed_number(text: str) -> int | None:
    """The 42 in INV-00042, however it is typed."""
    found = re.fullmatch(r"(?:INV[- ]?)?(\d{1,18})", text.strip(), re.IGNORECASE)
    return int(found[1]) if found else None


def invoices_of(tenant: Tenant, status: str = "") -> QuerySet[Invoice]:
    """Newest first. Expects the tenant's scope."""
    subscription_of(tenant)  # A renewal that is due issues one more.
    return Invoice.objects.filter(has_status(status), tenant=tenant).order_by("-number")
