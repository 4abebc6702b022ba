"""Deliveries that a partner asks for."""

import uuid
from typing import Any

from django.utils import timezone

from core.errors import Conflict
from webhooks.models import Delivery, DeliveryLog, DeliveryStatus, EventType, Webhook
from webhooks.services.attempts import attempt, record
from webhooks.services.endpoints import locked
from webhooks.services.events import build_event
from webhooks.services.waking import wake

_UNSCORED = dict.fromkeys(
    (
        "verdict",
        "decision",
        "tier_1_score",
        "tier_2_score",
        "final_trust_score",
        "correlation_value",
    )
)
_PASSED = {
    "status": "success",
    "verdict": "pass",
    "decision": "approved",
    "tier_1_score": 95,
    "tier_2_score": 90,
    "final_trust_score": 93,
    "correlation_value": 0.97,
}
_SAMPLE_OUTCOMES: dict[str, dict[str, Any]] = {
    EventType.COMPLETED: _PASSED,
    EventType.FAILED: {
        "status": "failed",
        "verdict": "fail",
        "decision": "declined",
        "tier_1_score": 10,
        "tier_2_score": None,
        "final_trust_score": 10,
        "correlation_value": 0.08,
    },
    EventType.TIMEOUT: {"status": "timeout", **_UNSCORED},
    EventType.CANCELLED: {"status": "cancelled", **_UNSCORED},
    EventType.DECIDED: {**_PASSED, "previous_decision": "review", "version": 2},
}


def send_test(webhook: Webhook) -> DeliveryLog:
    """Sends a made-up event of the webhook's first type: now, once, and even if it is disabled."""
    event_type, session_id = webhook.events[0], uuid.uuid4()
    outcome, now = _SAMPLE_OUTCOMES[event_type], timezone.now()
    data = {
        "session_id": session_id,
        "environment": "sandbox",
        "subject": "face",
        "is_sample": False,
        "state": "complete",
        **outcome,
        "decided_at": now if outcome["decision"] else None,
        "reasoning": "This is a test event. There is no such session.",
        "engine_version": None,
        "completed_at": now,
        "metadata": {},
    }
    event = build_event(webhook.tenant, event_type, session_id, data, is_test=True)
    delivery = Delivery(webhook=webhook, event=event)
    log = attempt(delivery)
    delivery.attempts_made = 1
    delivery.status = DeliveryStatus.DELIVERED if log.success else DeliveryStatus.FAILED
    with locked(webhook) as current:
        event.save(force_insert=True)
        delivery.save(force_insert=True)
        record(current, log)
    return log


def resend(past: Delivery) -> Delivery:
    """A new delivery of the same event, so with the same body and `webhook-id`."""
    with locked(past.webhook) as webhook:
        if not webhook.enabled:
            raise Conflict("This webhook is disabled. Enable it, then send the event again.")
        delivery = Delivery.objects.create(webhook=webhook, event=past.event, is_resend=True)
        wake(webhook.pk)
    return delivery
