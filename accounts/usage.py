"""How much an API key has been used."""

from datetime import timedelta

from django.db.models import Q, Sum
from django.utils import timezone

from accounts.models import ApiKey, ApiKeyUsage


def recent_calls(api_key: ApiKey) -> dict[str, int]:
    """Calls in the current UTC day, week (from Monday) and calendar month."""
    today = timezone.now().date()
    starts = {
        "calls_today": today,
        "calls_this_week": today - timedelta(days=today.weekday()),
        "calls_this_month": today.replace(day=1),
    }
    days = ApiKeyUsage.objects.filter(api_key=api_key, day__gte=min(starts.values()))
    sums = {name: Sum("calls", filter=Q(day__gte=day), default=0) for name, day in starts.items()}
    return dict(days.aggregate(**sums))
