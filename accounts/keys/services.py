"""Every change to API keys."""

import hashlib
import secrets
import uuid

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django_scopes import scope, scopes_disabled

from accounts.models import ApiKey, ApiKeyUsage, Tenant
from accounts.suspension import refuse_if_suspended
from core.errors import QuotaExceeded

# Lets the log's redaction, and scanners of source code, recognise a leaked secret.
SECRET_PREFIX = "vps_"


def create_api_key(
    tenant: Tenant, environment: str, *, scopes: list[str] | None = None
) -> tuple[ApiKey, str]:
    """Return the new key and its secret, which is not stored and cannot be shown again."""
    secret = SECRET_PREFIX + secrets.token_urlsafe(32)
    with transaction.atomic(), scope(tenant=tenant):
        Tenant.objects.select_for_update().get(pk=tenant.pk)  # One creation at a time.
        if ApiKey.objects.filter(revoked_at=None).count() >= settings.MAX_ACTIVE_API_KEYS:
            raise QuotaExceeded(
                f"Quota exceeded: an account can have {settings.MAX_ACTIVE_API_KEYS} active "
                "API keys. Revoke one first."
            )
        api_key = ApiKey.objects.create(
            tenant=tenant, environment=environment, scopes=scopes, secret_hash=_hash(secret)
        )
    return api_key, secret


def revoke_api_key(api_key: ApiKey) -> None:
    with scope(tenant=api_key.tenant):
        ApiKey.objects.filter(pk=api_key.pk, revoked_at=None).update(revoked_at=timezone.now())


def use_api_key(key: str, secret: str) -> ApiKey | None:
    """Return the active key that the credentials prove, and count the call. Raises `Suspended`."""
    try:
        parsed = uuid.UUID(key)
    except ValueError:
        return None
    with scopes_disabled():  # The key is what tells us the tenant.
        active = ApiKey.objects.select_related("tenant").filter(revoked_at=None)
        api_key = active.filter(key=parsed).first()
    if api_key is None or not secrets.compare_digest(api_key.secret_hash, _hash(secret)):
        return None
    refuse_if_suspended(api_key.tenant)
    _count_call(api_key)
    return api_key


def _count_call(api_key: ApiKey) -> None:
    now = timezone.now()
    with transaction.atomic(), scope(tenant=api_key.tenant):
        # This update locks the key's row, so two first calls of a day cannot both insert below.
        ApiKey.objects.filter(pk=api_key.pk).update(
            total_calls=F("total_calls") + 1, last_used_at=now
        )
        today = ApiKeyUsage.objects.filter(api_key=api_key, day=now.date())
        if not today.update(calls=F("calls") + 1):
            ApiKeyUsage.objects.create(api_key=api_key, day=now.date(), calls=1)


def _hash(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow password hash would only slow every call.
    return hashlib.sha256(secret.encode()).hexdigest()
