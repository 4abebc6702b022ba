"""Who may follow a session."""

from enum import IntEnum
from uuid import UUID

from django_scopes import scopes_disabled
from rest_framework_simplejwt.tokens import AccessToken

from accounts import tokens
from accounts.suspension import Suspended
from core.errors import INVALID_TOKEN, NOT_FOUND
from sessions_app.models import Session


class CloseCode(IntEnum):
    """4000 plus the status that the API would answer."""

    UNAUTHORIZED = 4401
    FORBIDDEN = 4403
    NOT_FOUND = 4404


class Refused(Exception):
    def __init__(self, code: CloseCode, reason: str) -> None:
        super().__init__(reason)
        self.code, self.reason = code, reason


def session_for(token: str, session_id: UUID) -> Session:
    try:
        user = tokens.holder(token, AccessToken)
    except Suspended:
        raise Refused(CloseCode.FORBIDDEN, "This account is suspended.") from None
    if user is None:
        raise Refused(CloseCode.UNAUTHORIZED, INVALID_TOKEN)
    with scopes_disabled():
        session = Session.objects.select_related("tenant").filter(pk=session_id).first()
    if session is None:
        raise Refused(CloseCode.NOT_FOUND, NOT_FOUND)
    if session.tenant_id != user.tenant_id:
        raise Refused(CloseCode.FORBIDDEN, "This session belongs to another account.")
    return session


def expiry_of(token: str) -> float:
    """In seconds since 1970, for a token that `session_for` has accepted."""
    return float(AccessToken(token, verify=False)["exp"])  # type: ignore[arg-type]
