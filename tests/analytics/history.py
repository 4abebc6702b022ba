from datetime import UTC, datetime

from django.utils import timezone
from django_scopes import scopes_disabled

from sessions_app.models import SESSION_LIFETIME, Session


def moment(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def add_sessions(tenant, status="success", at=None, score=None, count=1, **fields):
    created_at = moment(at) if at else timezone.now()
    expires_at = created_at + SESSION_LIFETIME
    fields = {
        "environment": "production",
        "return_url": "https://example.com",
        "state": "idle" if status == "pending" else "complete",
        "lapses_at": expires_at if status == "pending" else None,
        "status": status,
        "created_at": created_at,
        "expires_at": expires_at,
        "final_trust_score": score,
        **fields,
    }
    with scopes_disabled():
        return Session.objects.bulk_create(Session(tenant=tenant, **fields) for _ in range(count))
