"""How much an API key has been used, in the current UTC day, week (from Monday) and month."""

from datetime import date, timedelta

from django.db.models import Q, QuerySet, Sum
from django.utils import timezone

from accounts.models import ApiKey, ApiKeyUsage


def recent_calls(api_key: ApiKey) -> dict[str, int]:
    starts = _starts()
    days = ApiKeyUsage.objects.filter(api_key=api_key, day__gte=min(starts.values()))
    sums = {name: Sum("calls", filter=Q(day__gte=day), default=0) for name, day in starts.items()}
    return dict(days.aggregate(**sums))


def with_recent_calls(keys: QuerySet[ApiKey]) -> QuerySet[ApiKey]:
    """The same figures for a whole list, in its one query."""
    sums = {
        name: Sum("usage__calls", filter=Q(usage__day__gte=day), default=0)
        for name, day in _starts().items()
    }
    return keys.annotate(**sums)


def _starts() -> dict[str, date]:
    today = timezone.now().date()
    return {
        "calls_today": today,
        "calls_this_week": today - timedelta(days=today.weekday()),
        "calls_this_month": today.replace(day=1),
    }
