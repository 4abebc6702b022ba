from datetime import UTC, date
from decimal import Decimal
from typing import Any

from django.db.models import Count, DateField, Q, Sum
from django.db.models.functions import TruncMonth
from django.utils import timezone
from django_scopes import scopes_disabled

from accounts.models import Environment
from adminpanel.tenants import TenantStatus, customers
from billing.models import Invoice
from billing.services import revenue
from sessions_app.analytics import figures
from sessions_app.analytics.periods import DAILY, MONTHLY, midnight
from sessions_app.analytics.queries import current_counts, summary_of
from sessions_app.rollups.selection import Selection


def all_sessions(environment: str = Environment.PRODUCTION) -> Selection:
    return Selection(Q(tenant__is_demo=False, tenant__closed_at=None), environment)


def platform_stats(environment: str = Environment.PRODUCTION) -> dict[str, Any]:
    tenants = customers().aggregate(
        total_tenants=Count("pk"),
        active_tenants=Count("pk", filter=Q(suspended_at=None)),
        paying_tenants=Count("pk", filter=Q(status=TenantStatus.ACTIVE)),
        trial_tenants=Count("pk", filter=Q(status=TenantStatus.TRIAL)),
        suspended_tenants=Count("suspended_at"),
    )
    days = figures.sums_by(all_sessions(environment), DAILY.unit)
    summary = summary_of(days)
    total = summary["session_count"]
    return {
        **tenants,
        "total_sessions": total,
        "sessions_today": current_counts(days)["sessions_today"],
        "total_revenue": revenue(),
        "revenue_this_month": revenue(since=midnight(MONTHLY.start(timezone.now().date()))),
        "average_sessions_per_tenant": round(total / max(tenants["total_tenants"], 1), 2),
        "platform_success_rate": summary["success_rate"],
        "ended_sessions": figures.ended_count(summary),
    }


def revenue_by_month() -> list[dict[str, Any]]:
    """The last twelve months, oldest first, by the time of payment."""
    today = timezone.now().date()
    first = MONTHLY.default_start(today)
    with scopes_disabled():
        paid = Invoice.objects.filter(paid_at__gte=midnight(first))
    month = TruncMonth("paid_at", output_field=DateField(), tzinfo=UTC)
    sums: dict[date, Decimal] = dict(paid.values_list(month).annotate(sum=Sum("amount")))
    return [
        {"date": start, "revenue": sums.get(start, Decimal(0))}
        for start in map(MONTHLY.start_of, MONTHLY.numbers(first, today))
    ]


def unpaid() -> dict[str, Any]:
    with scopes_disabled():
        waiting = Invoice.objects.filter(paid_at=None)
    return waiting.aggregate(
        total=Sum("amount", default=Decimal(0)),
        invoices=Count("pk"),
        overdue=Count("pk", filter=Q(due_on__lt=timezone.now().date())),
    )


def customers_by_tier() -> dict[str, int]:
    return dict(customers().values_list("subscription_tier").annotate(tenants=Count("pk")))
