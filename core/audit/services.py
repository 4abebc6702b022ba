from typing import Any
from uuid import UUID

from core import request_id
from core.audit import actor as actors
from core.audit.actor import Actor, ActorType
from core.audit.models import AuditEntry


def audit(tenant_id: UUID, action: str, target_id: object = "", /, **details: Any) -> None:
    """Records `action`, such as "webhook.created", in the caller's transaction.

    An entry cannot be redacted, so `details` never holds a secret, a customer's data or free text.
    """
    actor = actors.current.get()
    if actor.type == ActorType.USER and actor.tenant_id != tenant_id:
        # A tenant learns that staff acted, but not their addresses.
        actor = Actor(ActorType.STAFF, actor.id)
    AuditEntry(
        tenant_id=tenant_id,
        action=action,
        target_id=str(target_id),
        details=details,
        actor_type=actor.type,
        actor_id=actor.id,
        actor_label=actor.label,
        address=actor.address,
        request_id=request_id.current.get(),
    ).save(force_insert=True)
