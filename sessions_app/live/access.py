"""Who may follow what."""

from uuid import UUID

from django_scopes import scopes_disabled
from rest_framework.exceptions import APIException, PermissionDenied

from accounts.models import ApiKey, Environment, User
from accounts.permissions import require
from accounts.rights import Right
from accounts.suspension import refuse_if_suspended
from core.errors import NOT_FOUND
from sessions_app.live.credentials import Credential
from sessions_app.live.refusals import CloseCode, Refused
from sessions_app.models import Session


def reader(credential: Credential) -> User | ApiKey:
    try:
        caller = credential.holder()
        refuse_if_suspended(caller.tenant)
        require(caller, Right.READ_SESSIONS)
    except APIException as error:
        is_known = isinstance(error, PermissionDenied)
        code = CloseCode.FORBIDDEN if is_known else CloseCode.UNAUTHORIZED
        raise Refused(code, str(error.detail)) from None
    return caller


def is_sandbox_key(caller: User | ApiKey) -> bool:
    return isinstance(caller, ApiKey) and caller.environment == Environment.SANDBOX


def session_for(caller: User | ApiKey, session_id: UUID) -> Session:
    with scopes_disabled():
        session = Session.objects.select_related("tenant").filter(pk=session_id).first()
    if session and session.tenant_id != caller.tenant_id:
        raise Refused(CloseCode.FORBIDDEN, "This session belongs to another account.")
    if session is None or (is_sandbox_key(caller) and not session.is_sandbox):
        raise Refused(CloseCode.NOT_FOUND, NOT_FOUND)
    return session
