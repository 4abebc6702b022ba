from typing import Any

from django import template

from sessions_app.models import Attempt, Session
from sessions_app.proofs.services.links import active_links

register = template.Library()


@register.simple_tag
def proof_facts(session: Session, attempt: Attempt | None) -> dict[str, Any]:
    has_proof = bool(session.result_attempt_id and not session.redacted_at)
    return {
        "has_proof": has_proof,
        "active_links": active_links().filter(session=session).count() if has_proof else 0,
        "binding": getattr(session, "binding", None),
        "consent": getattr(attempt, "consent", None),
    }
