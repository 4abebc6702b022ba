"""Reading the delivery log, and keeping it short."""

from datetime import UTC, date, datetime, time, timedelta
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone
from django_scopes import scopes_disabled

from webhooks.models import Delivery, DeliveryLog, DeliveryStatus, Webhook, WebhookEvent

KEPT_FOR = timedelta(days=30)
PRUNED_AT_ONCE = 500


def _within(field: str, date_from: date | None, date_to: date | None) -> Q:
    days = Q()
    if date_from:
        days &= Q(**{f"{field}__gte": datetime.combine(date_from, time.min, UTC)})
    if date_to:
        days &= Q(**{f"{field}__lte": datetime.combine(date_to, time.max, UTC)})
    return days


def logs_of(
    webhook: Webhook, *, date_from: date | None = None, date_to: date | None = None
) -> QuerySet[DeliveryLog]:
    logs = webhook.logs.select_related("delivery__event").order_by("-timestamp", "-retry_count")
    return logs.filter(_within("timestamp", date_from, date_to))


def deliveries_of(
    webhook: Webhook,
    *,
    status: str = "",
    session_id: UUID | None = None,
    is_test: bool | None = None,
    date_from: date | None = None,
    date_to: date | None = None,
) -> QuerySet[Delivery]:
    deliveries = webhook.deliveries.select_related("event").order_by("-created_at", "id")
    if status:
        deliveries = deliveries.filter(status=status)
    if session_id:
        deliveries = deliveries.filter(event__session_id=session_id)
    if is_test is not None:
        deliveries = deliveries.filter(event__is_test=is_test)
    return deliveries.filter(_within("created_at", date_from, date_to))


def prune() -> None:
    """Deletes old events with their deliveries and logs, and secrets that no longer sign."""
    now = timezone.now()
    with scopes_disabled():
        Webhook.objects.filter(previous_secret_expires_at__lte=now).update(
            encrypted_previous_secret="", previous_secret_expires_at=None
        )
        old = WebhookEvent.objects.filter(created_at__lt=now - KEPT_FOR).exclude(
            deliveries__status=DeliveryStatus.PENDING
        )
        # In batches, so that the write lock is never held for long.
        while batch := list(old.values_list("pk", flat=True)[:PRUNED_AT_ONCE]):
            old.filter(pk__in=batch).delete()
