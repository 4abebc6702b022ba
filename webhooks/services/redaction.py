"""Takes a customer's data out of stored events and out of what receivers answered to them."""

import json
from typing import Any
from uuid import UUID

from accounts.models import Tenant
from core.renderers import ContractJSONRenderer
from webhooks.models import Delivery, DeliveryLog, DeliveryStatus, Webhook, WebhookEvent
from webhooks.services.endpoints import tenant_locked

# Named one by one, so that a field that is added to events is blanked until it is listed.
IMPERSONAL = frozenset(
    {
        *("session_id", "environment", "subject", "is_sample", "state", "status", "verdict"),
        *("decision", "previous_decision", "version", "decided_at"),
        *("completed_at", "engine_version"),
        *("tier_1_score", "tier_2_score", "final_trust_score", "correlation_value"),
    }
)


def redact_events(tenant: Tenant, session_id: UUID, **replacements: Any) -> None:
    """Waiting deliveries go on with the new body, so the partner still learns the outcome."""
    # An attempt is recorded under the same lock: it is either found here or sees the mark.
    with tenant_locked(tenant):
        for event in WebhookEvent.objects.filter(session_id=session_id):
            payload = json.loads(event.body)
            payload["is_redacted"] = True
            payload["data"] = {
                name: value if name in IMPERSONAL else replacements.get(name)
                for name, value in payload["data"].items()
            }
            event.body = ContractJSONRenderer().render(payload).decode()
            event.save(update_fields=["body"])
            for log in DeliveryLog.objects.filter(delivery__event=event):
                strip(log)
                log.save()


def is_redacted(event_id: UUID) -> bool:
    body = WebhookEvent.objects.values_list("body", flat=True).get(pk=event_id)
    return bool(json.loads(body).get("is_redacted"))


def strip(log: DeliveryLog) -> None:
    """An answer may echo the body, and a signature lets a guess at the body be tested."""
    log.response_body = ""
    log.request_headers = {
        name: value
        for name, value in log.request_headers.items()
        if "signature" not in name.lower()
    }


def stop_all(tenant: Tenant) -> None:
    with tenant_locked(tenant):
        # In the order in which `emit` locks them, or the two could deadlock.
        list(Webhook.objects.select_for_update(no_key=True).order_by("pk"))
        Webhook.objects.update(enabled=False)
        Delivery.objects.filter(status=DeliveryStatus.PENDING).update(status=DeliveryStatus.STOPPED)
