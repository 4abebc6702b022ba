"""Links that show a proof to someone with no account."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django_scopes import scope, scopes_disabled

from core.audit.services import audit
from core.errors import Conflict
from sessions_app.models import Session
from sessions_app.proofs.documents import Document
from sessions_app.proofs.models import ShareLink
from sessions_app.proofs.services.proofs import lock_provable, proof_of

MAX_ACTIVE_LINKS = 20
LONGEST_DAYS = 5 * 365
# Opening needs no account and has no rate limit, so not every opening may cost a write.
OPENING_NOTED_EVERY = timedelta(minutes=1)


def active_links() -> QuerySet[ShareLink]:
    unexpired = Q(expires_at=None) | Q(expires_at__gt=timezone.now())
    return ShareLink.objects.filter(unexpired, revoked_at=None)


def create_link(
    session: Session, *, label: str = "", expires_in_days: int | None = None
) -> tuple[ShareLink, str]:
    """Also returns the link's path, which cannot be made again from what is stored."""
    token, now = secrets.token_urlsafe(32), timezone.now()
    with transaction.atomic():
        proof_of(lock_provable(session))
        if active_links().filter(session=session).count() >= MAX_ACTIVE_LINKS:
            raise Conflict(f"A proof can have {MAX_ACTIVE_LINKS} active links. Revoke one first.")
        link = ShareLink.objects.create(
            session=session,
            token_hash=_hash(token),
            label=label,
            created_at=now,
            expires_at=now + timedelta(days=expires_in_days) if expires_in_days else None,
        )
        details = {"link_id": str(link.pk), "expires_in_days": expires_in_days}
        audit(session.tenant_id, "proof_link.created", session.pk, **details)
    return link, reverse("shared-proof", args=[token])


def revoke_link(link: ShareLink) -> None:
    """Safe to repeat."""
    with transaction.atomic():
        if ShareLink.objects.filter(pk=link.pk, revoked_at=None).update(revoked_at=timezone.now()):
            tenant_id = link.session.tenant_id
            audit(tenant_id, "proof_link.revoked", link.session_id, link_id=str(link.pk))


def open_link(token: str) -> Document | None:
    """The token stands in for credentials. A suspended tenant could not revoke, so shows none."""
    with scopes_disabled():
        found = active_links().filter(token_hash=_hash(token), session__redacted_at=None)
        link = found.select_related("session__tenant").first()
    if link is None or link.session.tenant.is_suspended:
        return None
    now = timezone.now()
    with scope(tenant=link.session.tenant):
        if link.last_opened_at is None or now - link.last_opened_at >= OPENING_NOTED_EVERY:
            ShareLink.objects.filter(pk=link.pk).update(last_opened_at=now)
        return proof_of(link.session)


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
