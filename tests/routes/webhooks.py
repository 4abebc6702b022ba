import uuid

from django.test import override_settings
from django_scopes import scope

from tests.routes.table import bearer
from tests.support.receiver import Receiver
from webhooks.services import emit, endpoints

ONE = "/api/v1/webhooks/{webhook_id}"

ROUTES = {
    "GET /api/v1/webhooks": bearer(200, team="developer"),
    "POST /api/v1/webhooks": bearer(400, team="developer"),
    f"GET {ONE}": bearer(200, others=404, team="developer"),
    f"PUT {ONE}": bearer(400, others=404, team="developer"),
    f"DELETE {ONE}": bearer(204, others=404, team="developer"),
    f"POST {ONE}/test": bearer(200, others=404, team="developer"),
    f"POST {ONE}/rotate-secret": bearer(200, others=404, team="developer"),
    f"GET {ONE}/logs": bearer(200, others=404, team="developer"),
    f"GET {ONE}/deliveries": bearer(200, others=404, team="developer"),
    f"POST {ONE}/deliveries/{{delivery_id}}/resend": bearer(202, others=404, team="developer"),
}


def values(owner):
    # Loopback is allowed only while saving, so the test route connects to nothing.
    with Receiver() as receiver, override_settings(WEBHOOK_ALLOW_HOSTS=["127.0.0.1"]):
        webhook, _ = endpoints.create_webhook(
            owner.tenant, url=receiver.url, enabled=True, events=["session.completed"]
        )
    with scope(tenant=owner.tenant):
        event = emit(owner.tenant, "session.completed", uuid.uuid4(), {})
        delivery = event.deliveries.get(webhook=webhook)
    return {"webhook_id": str(webhook.pk), "delivery_id": str(delivery.pk)}
