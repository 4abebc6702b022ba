"""What a webhook's receiver is sent."""

from drf_spectacular.utils import (
    OpenApiExample,
    OpenApiResponse,
    OpenApiWebhook,
    extend_schema,
)

from webhooks.examples import DECIDED_EVENT, EVENT
from webhooks.serializers import WebhookEventSerializer

_DESCRIPTION = """\
When a session ends, `event_type` is `session.completed`, `session.failed`, `session.timeout` or
`session.cancelled`, and `data.decision` is its first decision. Each later decision, by a reviewer
or an API key, is a `session.decided`.

Check the signature with a Standard Webhooks library before you trust it.
"""
SIGNATURE_HEADERS = [
    {
        "name": name,
        "in": "header",
        "required": True,
        "description": why,
        "schema": {"type": "string"},
    }
    for name, why in {
        "webhook-id": "The same for each try of one event, so use it to skip duplicates.",
        "webhook-timestamp": "When this try was signed, in Unix seconds.",
        "webhook-signature": "One signature for each secret in use, separated by spaces.",
    }.items()
]

SESSION_ENDED = OpenApiWebhook(
    "sessionEnded",
    extend_schema(
        summary="A session has ended or been decided",
        description=_DESCRIPTION,
        tags=["Webhooks"],
        request=WebhookEventSerializer,
        responses={200: OpenApiResponse(description="Any 2xx within 10 seconds ends the retries.")},
        examples=[OpenApiExample("Event", EVENT), OpenApiExample("Decision", DECIDED_EVENT)],
    ),
)
