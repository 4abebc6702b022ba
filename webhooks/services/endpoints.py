"""Adding, changing and removing a tenant's webhooks."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from urllib.parse import urlsplit
from uuid import UUID, uuid4

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django_scopes import scope
from rest_framework.exceptions import ValidationError

from accounts.locking import lock_tenant
from accounts.models import Tenant
from core import outbound
from core.audit.services import audit
from core.errors import Conflict, QuotaExceeded
from core.secrets import UnreadableSecret, decrypt
from webhooks import signing
from webhooks.models import DeliveryStatus, EventType, Webhook

MAX_WEBHOOKS = 16
DEFAULT_OVERLAP = timedelta(hours=24)
LONGEST_OVERLAP = timedelta(days=7)


@contextmanager
def tenant_locked(tenant: Tenant) -> Iterator[None]:
    """A transaction in which counting the tenant's rows and then changing them cannot race."""
    with transaction.atomic(), scope(tenant=tenant):
        lock_tenant(tenant.pk)
        yield


@contextmanager
def locked(webhook: Webhook) -> Iterator[Webhook]:
    """The webhook as it is now. Raises Http404 if it has been deleted."""
    with tenant_locked(webhook.tenant):
        yield get_object_or_404(Webhook.objects.select_for_update(no_key=True), pk=webhook.pk)


def create_webhook(
    tenant: Tenant, *, url: str, enabled: bool, events: list[str], webhook_id: UUID | None = None
) -> tuple[Webhook, str]:
    """Returns the webhook and its secret. A repeat with the same `webhook_id` adds no second."""
    secret, encrypted = signing.new_secret()
    webhook = Webhook(
        id=webhook_id or uuid4(),
        tenant=tenant,
        url=url,
        url_digest=_checked_digest(url),
        enabled=enabled,
        events=_checked_events(events),
        encrypted_secret=encrypted,
    )
    with tenant_locked(tenant):
        if earlier := Webhook.objects.filter(pk=webhook.pk).first():
            return earlier, decrypt(earlier.encrypted_secret, purpose=signing.PURPOSE)
        _refuse_duplicate(webhook)
        if Webhook.objects.count() >= MAX_WEBHOOKS:
            raise QuotaExceeded(f"An account can have {MAX_WEBHOOKS} webhooks. Delete one first.")
        webhook.save(force_insert=True)
        _audit(webhook, "created")
    return webhook, secret


def update_webhook(webhook: Webhook, *, url: str, enabled: bool, events: list[str]) -> Webhook:
    # An address that has since become refused must not stand in the way of switching it off.
    switching_off = url == webhook.url and not enabled
    digest = webhook.url_digest if switching_off else _checked_digest(url)
    events = _checked_events(events)
    with locked(webhook) as current:
        current.is_slow &= digest == current.url_digest
        current.url, current.url_digest = url, digest
        current.enabled, current.events = enabled, events
        _refuse_duplicate(current)
        current.save()
        _audit(current, "changed")
        unwanted = current.deliveries.filter(status=DeliveryStatus.PENDING)
        if enabled:
            unwanted = unwanted.exclude(event__event_type__in=events)
        unwanted.update(status=DeliveryStatus.STOPPED)
    return current


def delete_webhook(webhook: Webhook) -> None:
    with locked(webhook) as current:
        _audit(current, "deleted")
        current.delete()


def rotate_secret(webhook: Webhook, overlap: timedelta = DEFAULT_OVERLAP) -> tuple[Webhook, str]:
    """The secret that was current goes on signing beside the new one for `overlap`."""
    with locked(webhook) as current:
        keep = bool(overlap) and _is_readable(current.encrypted_secret)
        current.encrypted_previous_secret = current.encrypted_secret if keep else ""
        current.previous_secret_expires_at = timezone.now() + overlap if keep else None
        secret, current.encrypted_secret = signing.new_secret()
        current.save()
        _audit(current, "secret_rotated")
    return current, secret


def _audit(webhook: Webhook, verb: str) -> None:
    host = urlsplit(webhook.url).hostname  # The rest of an address may hold a token.
    audit(webhook.tenant_id, f"webhook.{verb}", webhook.pk, host=host, enabled=webhook.enabled)


def _is_readable(encrypted: str) -> bool:
    try:
        decrypt(encrypted, purpose=signing.PURPOSE)
    except UnreadableSecret:
        return False
    return True


def _checked_digest(url: str) -> str:
    """May wait for a resolver, so it is called before any lock is taken."""
    try:
        target = outbound.check(url)
    except outbound.Refused as refusal:
        raise ValidationError({"url": str(refusal)}) from None
    return hashlib.sha256(target.canonical_url.encode()).hexdigest()


def _checked_events(events: list[str]) -> list[str]:
    if not events or not set(events) <= set(EventType.values):
        raise ValidationError({"events": f"Choose one or more of: {', '.join(EventType.values)}."})
    return list(dict.fromkeys(events))


def _refuse_duplicate(webhook: Webhook) -> None:
    if Webhook.objects.filter(url_digest=webhook.url_digest).exclude(pk=webhook.pk).exists():
        raise Conflict("A webhook with this URL already exists.")
