"""The reports. Each takes a fixed number of queries, however many sessions there are."""

from datetime import UTC, date
from typing import Any

from django.db.models import Count, DateField, Q, QuerySet
from django.db.models.functions import Trunc
from django.utils import timezone

from accounts.models import Environment, Tenant
from billing.services import subscription_of
from sessions_app.analytics import figures
from sessions_app.analytics.periods import DAILY, MONTHLY, WEEKLY, Period, midnight
from sessions_app.filters import filtered
from sessions_app.models import Session


def stats(
    tenant: Tenant,
    environment: str = Environment.PRODUCTION,
    date_from: date | None = None,
    date_to: date | None = None,
) -> dict[str, Any]:
    """The range narrows the totals, but not today's, this week's and this month's counts.

    The quota is the same for either environment, as the sandbox is free.
    """
    sessions = figures.sessions_of(tenant, environment)
    summary = figures.summary(
        sessions,
        sessions_today=count_in_current(DAILY),
        sessions_this_week=count_in_current(WEEKLY),
        sessions_this_month=count_in_current(MONTHLY),
    )
    if date_from or date_to:
        summary |= figures.summary(filtered(sessions, date_from=date_from, date_to=date_to))
    subscription = subscription_of(tenant)
    return {
        **summary,
        "environment": environment,
        "total_sessions": summary["session_count"],
        "current_usage": subscription.current_usage,
        "monthly_quota": subscription.monthly_quota,
        "usage_percentage": subscription.usage_percentage,
    }


def count_in_current(period: Period) -> Count:
    return Count("pk", filter=Q(created_at__gte=midnight(period.start(timezone.now().date()))))


def outcome_distribution(sessions: QuerySet[Session]) -> dict[str, int]:
    summary = figures.summary(sessions)
    return {outcome.value: summary[f"{outcome}_count"] for outcome in figures.OUTCOMES}


def trend(
    sessions: QuerySet[Session], period: Period, date_from: date, date_to: date
) -> list[dict[str, Any]]:
    """One point for each period that the range touches, oldest first, empty ones included."""
    in_range = figures.with_current_status(filtered(sessions, date_from=date_from, date_to=date_to))
    measures = figures.measures()
    start = Trunc("created_at", period.unit, output_field=DateField(), tzinfo=UTC)
    found = {row["date"]: dict(row) for row in in_range.values(date=start).annotate(**measures)}
    nothing = dict.fromkeys(measures, 0)
    return [
        figures.finished(found.get(day, {"date": day, **nothing}))
        for day in map(period.start_of, period.numbers(date_from, date_to))
    ]
