"""Access and refresh tokens. They end with their device, the user's password, or the user."""

from datetime import UTC, datetime
from typing import Any
from uuid import UUID, uuid4

from django.http import HttpRequest
from django.utils import timezone
from rest_framework.exceptions import AuthenticationFailed
from rest_framework_simplejwt.authentication import JWTAuthentication
from rest_framework_simplejwt.exceptions import TokenError
from rest_framework_simplejwt.tokens import AccessToken, RefreshToken, Token

from accounts.models import User
from accounts.security import devices
from accounts.security.models import Device
from accounts.suspension import refuse_if_suspended

_DEVICE_CLAIM = "device_id"


def issue(user: User, request: HttpRequest | None = None) -> dict[str, str]:
    """Sign in a new device, which `request` names."""
    device_id = uuid4()
    refresh = _new_refresh_token(user, device_id)
    devices.add(user, Device.Kind.API, request, id=device_id, **_remembered(refresh))
    return _pair(refresh)


def rotate(user: User, token: str) -> dict[str, str] | None:
    """The next pair for a refresh token that `holder` has accepted, or None if it was spent."""
    old, device_id = _claims(token), device_of(token)
    refresh = _new_refresh_token(user, device_id)
    unspent = user.devices.filter(pk=device_id, refresh_id=old["jti"])
    won = unspent.update(last_seen_at=timezone.now(), **_remembered(refresh))
    return _pair(refresh) if won else None


def holder(token: str, kind: type[AccessToken | RefreshToken]) -> User | None:
    """The user to whom a valid token of this kind was issued. Raises `Suspended`."""
    try:
        claims = kind(token)  # type: ignore[arg-type]
        user = JWTAuthentication().get_user(claims)
    except (TokenError, AuthenticationFailed):
        return None
    if not isinstance(user, User):
        return None
    device = user.devices.filter(pk=claims.get(_DEVICE_CLAIM)).first()
    if device is None:
        return None
    refuse_if_suspended(user.tenant)
    devices.note_use(device)
    return user


def device_of(token: str) -> UUID:
    """For a token that `holder` has accepted."""
    return UUID(_claims(token)[_DEVICE_CLAIM])


def _claims(token: str) -> Token:
    return AccessToken(token, verify=False)  # type: ignore[arg-type]


def _new_refresh_token(user: User, device_id: UUID) -> RefreshToken:
    refresh = RefreshToken.for_user(user)
    refresh[_DEVICE_CLAIM] = str(device_id)
    return refresh


def _remembered(refresh: RefreshToken) -> dict[str, Any]:
    return {"refresh_id": refresh["jti"], "expires_at": datetime.fromtimestamp(refresh["exp"], UTC)}


def _pair(refresh: RefreshToken) -> dict[str, str]:
    return {
        "access_token": str(refresh.access_token),
        "refresh_token": str(refresh),
        "token_type": "Bearer",
    }
