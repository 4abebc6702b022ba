from typing import Any
from uuid import UUID

from django.db import transaction
from django_scopes import scope

from accounts.models import Tenant
from core.renderers import ContractJSONRenderer
from webhooks.models import Delivery, EventType, Webhook, WebhookEvent
from webhooks.services.waking import wake


@transaction.atomic
def emit(
    tenant: Tenant, event_type: str, session_id: UUID | str, data: dict[str, Any]
) -> WebhookEvent:
    """Stores an event and its deliveries in the caller's transaction. They leave on commit."""
    event = build_event(tenant, EventType(event_type).value, session_id, data)
    with scope(tenant=tenant):
        event.save(force_insert=True)
        # Locked, so that deleting a webhook meanwhile cannot fail the caller's commit.
        enabled = Webhook.objects.filter(enabled=True).select_for_update(no_key=True)
        for webhook in enabled.order_by("pk"):
            if event.event_type in webhook.events:
                Delivery.objects.create(webhook=webhook, event=event)
                wake(webhook.pk)
    return event


def build_event(
    tenant: Tenant,
    event_type: str,
    session_id: UUID | str,
    data: dict[str, Any],
    *,
    is_test: bool = False,
) -> WebhookEvent:
    event = WebhookEvent(
        tenant=tenant, event_type=event_type, session_id=session_id, is_test=is_test
    )
    payload = {
        "event_type": event_type,
        "timestamp": event.created_at,
        "session_id": session_id,
        "tenant_id": tenant.pk,
        "is_test": is_test,
        "data": data,
    }
    event.body = ContractJSONRenderer().render(payload).decode()
    return event
