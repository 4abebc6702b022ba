"""Every change to API keys."""

import hashlib
import secrets
import uuid
from datetime import datetime
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone
from django_scopes import scope, scopes_disabled
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied

from accounts.models import ApiKey, ApiKeyUsage, Tenant, User
from accounts.rights import DEFAULT_SCOPES, Right
from accounts.suspension import refuse_if_suspended
from accounts.team.locking import lock_team, still_allowed
from core.audit.services import audit
from core.errors import QuotaExceeded

# Lets the log's redaction, and scanners of source code, recognise a leaked secret.
SECRET_PREFIX = "vps_"


class KeyExpired(AuthenticationFailed):
    def __init__(self, api_key: ApiKey) -> None:
        when = f"{api_key.expires_at:%Y-%m-%d at %H:%M} UTC"
        super().__init__(f"This API key expired on {when}. Create a new one.")


def is_active() -> Q:
    return Q(revoked_at=None) & (Q(expires_at=None) | Q(expires_at__gt=timezone.now()))


def create_api_key(
    tenant: Tenant,
    environment: str,
    *,
    scopes: list[str] | None = None,
    name: str = "",
    expires_at: datetime | None = None,
    rate_limit: int | None = None,
    by: User | None = None,
) -> tuple[ApiKey, str]:
    """Return the new key and its secret, which is not stored and cannot be shown again.

    The key gets no scope that `by` lacks. Only the server's own code leaves `by` out.
    """
    secret = SECRET_PREFIX + secrets.token_urlsafe(32)
    with transaction.atomic(), scope(tenant=tenant):
        lock_team(tenant)  # One creation at a time, and no change of role meanwhile.
        if by:
            scopes = _within_rights(scopes, still_allowed(by, Right.INTEGRATE))
        if ApiKey.objects.filter(is_active()).count() >= settings.MAX_ACTIVE_API_KEYS:
            raise QuotaExceeded(
                f"Quota exceeded: an account can have {settings.MAX_ACTIVE_API_KEYS} active "
                "API keys. Revoke one first."
            )
        limits = {"environment": environment, "expires_at": expires_at, "rate_limit": rate_limit}
        api_key = ApiKey.objects.create(
            tenant=tenant,
            name=name,
            scopes=scopes,
            secret_hash=_hash(secret),
            created_by=by,
            **limits,
        )
        _audit(api_key, "api_key.created", scopes=api_key.scope_names, **limits)
    return api_key, secret


def rename_api_key(api_key: ApiKey, name: str) -> None:
    with transaction.atomic(), scope(tenant=api_key.tenant):
        if ApiKey.objects.filter(pk=api_key.pk).exclude(name=name).update(name=name):
            _audit(api_key, "api_key.renamed")
    api_key.name = name


def revoke_api_key(api_key: ApiKey) -> None:
    with transaction.atomic(), scope(tenant=api_key.tenant):
        if ApiKey.objects.filter(pk=api_key.pk, revoked_at=None).update(revoked_at=timezone.now()):
            _audit(api_key, "api_key.revoked")


def use_api_key(key: str, secret: str) -> ApiKey | None:
    """Return the active key that the credentials prove, and count the call.

    Raises `KeyExpired` or `Suspended`, but only to someone who knows the secret.
    """
    try:
        parsed = uuid.UUID(key)
    except ValueError:
        return None
    with scopes_disabled():  # The key is what tells us the tenant.
        active = ApiKey.objects.select_related("tenant").filter(revoked_at=None)
        api_key = active.filter(key=parsed).first()
    if api_key is None or not secrets.compare_digest(api_key.secret_hash, _hash(secret)):
        return None
    if api_key.has_expired:
        raise KeyExpired(api_key)
    refuse_if_suspended(api_key.tenant)
    _count_call(api_key)
    return api_key


def _within_rights(scopes: list[str] | None, maker: User) -> list[str] | None:
    if scopes is None:
        held = [right.value for right in DEFAULT_SCOPES if right in maker.rights]
        return None if len(held) == len(DEFAULT_SCOPES) else held
    if beyond := [name for name in scopes if name not in maker.rights]:
        raise PermissionDenied(
            f"A key cannot do more than its maker, and a {maker.role} lacks {', '.join(beyond)}. "
            "Ask an Admin of your team to make this key."
        )
    return scopes


def _audit(api_key: ApiKey, action: str, **details: Any) -> None:
    audit(api_key.tenant_id, action, api_key.pk, last_four=api_key.last_four, **details)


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
