"""Reading what a tenant has been billed."""

from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.models import Tenant
from billing.models import Invoice, InvoiceStatus
from billing.services.subscriptions import subscription_of


def invoices_of(tenant: Tenant, status: str = "") -> QuerySet[Invoice]:
    """Newest first. Expects the tenant's scope."""
    subscription_of(tenant)  # A renewal that is due issues one more.
    today = timezone.now().date()
    conditions = {
        "": Q(),
        InvoiceStatus.PAID: Q(paid_at__isnull=False),
        InvoiceStatus.PENDING: Q(paid_at=None, due_on__gte=today),
        InvoiceStatus.OVERDUE: Q(paid_at=None, due_on__lt=today),
    }
    return Invoice.objects.filter(conditions[status], tenant=tenant).order_by("-number")
