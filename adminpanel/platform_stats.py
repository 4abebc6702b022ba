from typing import Any

from django.db.models import Count, Q
from django.utils import timezone
from django_scopes import scopes_disabled

from accounts.models import Environment
from adminpanel.tenants import TenantStatus, customers
from billing.services import revenue
from sessions_app.analytics import figures
from sessions_app.analytics.periods import DAILY, MONTHLY, midnight
from sessions_app.analytics.queries import count_in_current
from sessions_app.models import Session


def platform_stats(environment: str = Environment.PRODUCTION) -> dict[str, Any]:
    tenants = customers().aggregate(
        total_tenants=Count("pk"),
        active_tenants=Count("pk", filter=Q(suspended_at=None)),
        paying_tenants=Count("pk", filter=Q(status=TenantStatus.ACTIVE)),
        trial_tenants=Count("pk", filter=Q(status=TenantStatus.TRIAL)),
        suspended_tenants=Count("suspended_at"),
    )
    with scopes_disabled():
        sessions = Session.objects.filter(environment=environment, tenant__is_demo=False)
    summary = figures.summary(sessions, sessions_today=count_in_current(DAILY))
    total = summary["session_count"]
    return {
        **tenants,
        "total_sessions": total,
        "sessions_today": summary["sessions_today"],
        "total_revenue": revenue(),
        "revenue_this_month": revenue(since=midnight(MONTHLY.start(timezone.now().date()))),
        "average_sessions_per_tenant": round(total / max(tenants["total_tenants"], 1), 2),
        "platform_success_rate": summary["success_rate"],
    }
