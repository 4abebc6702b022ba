from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone
from django_scopes import scopes_disabled

from core import request_id
from core.audit import actor as actors
from core.audit.actor import Actor, ActorType
from core.audit.models import AuditEntry

ONE_SITTING = timedelta(minutes=10)


def audit(tenant_id: UUID, action: str, target_id: object = "", /, **details: Any) -> AuditEntry:
    """Records `action`, such as "webhook.created", in the caller's transaction.

    An entry cannot be redacted, so `details` never holds a secret, a customer's data or free text.
    """
    actor = actors.current.get()
    if actor.type == ActorType.USER and actor.tenant_id != tenant_id:
        # A tenant learns that staff acted, but not their addresses.
        actor = Actor(ActorType.STAFF, actor.id)
    entry = AuditEntry(
        tenant_id=tenant_id,
        action=action,
        target_id=str(target_id),
        details=details,
        actor_type=actor.type,
        actor_id=actor.id,
        actor_label=actor.label,
        address=actor.address,
        request_id=request_id.current.get(),
    )
    entry.save(force_insert=True)
    return entry


def audit_once(tenant_id: UUID, action: str, target_id: object, /, **details: Any) -> None:
    """For looking at something, which takes a browser many requests: one entry for a sitting."""
    actor = actors.current.get()
    with scopes_disabled():
        recent = AuditEntry.objects.filter(
            tenant=tenant_id,
            target_id=str(target_id),
            action=action,
            actor_id=actor.id,
            address=actor.address,
            created_at__gt=timezone.now() - ONE_SITTING,
        )
        if details not in recent.values_list("details", flat=True):
            audit(tenant_id, action, target_id, **details)


def actor_of(entry_id: str, address: str) -> Actor:
    """Whoever made this entry, acting again from `address`."""
    with scopes_disabled():
        entry = AuditEntry.objects.filter(pk=entry_id).first()
    if entry is None:
        return actors.SYSTEM
    kind = ActorType(entry.actor_type)
    return Actor(kind, entry.actor_id, entry.actor_label, address, entry.tenant_id)


def erase_log(tenant_id: UUID) -> None:
    """Only for closing the account."""
    QuerySet(AuditEntry).filter(tenant=tenant_id).delete()
