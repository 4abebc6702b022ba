"""The second factor: setting it up, asking for it and taking it away."""

from datetime import timedelta
from typing import NamedTuple
from urllib.parse import quote
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from rest_framework.exceptions import ValidationError

from accounts.locking import lock_user
from accounts.models import User
from accounts.security import codes, devices, lockout, notices, proof
from accounts.security.models import Authenticator, RecoveryCode
from core.audit.services import audit
from core.errors import Conflict
from core.qr import qr_svg

ISSUER = "VeraProof"
TIME_TO_CONFIRM = timedelta(minutes=30)
WRONG_CODE = "That code is wrong or was already used."
ALREADY_ON = "Two-step sign-in is already on."
NOT_ON = "Two-step sign-in is not on."
NOT_BEGUN = "No set-up is waiting for a code. Start it again."


class Enrolment(NamedTuple):
    secret: str
    otpauth_uri: str
    qr_svg: str


def is_on(user: User) -> bool:
    return _confirmed(user).exists()


def recovery_codes_left(user: User) -> int:
    return RecoveryCode.objects.filter(authenticator__user=user).count()


def begin(user: User, current_password: str) -> Authenticator:
    proof.require_password(user, current_password)
    with transaction.atomic():
        lock_user(user)
        if is_on(user):
            raise Conflict(ALREADY_ON)
        Authenticator.objects.filter(user=user).delete()
        return Authenticator.objects.create(
            user=user, encrypted_secret=codes.new_encrypted_secret()
        )


def waiting(user: User) -> Authenticator | None:
    since = timezone.now() - TIME_TO_CONFIRM
    return Authenticator.objects.filter(user=user, confirmed_at=None, created_at__gt=since).first()


def enrolment(authenticator: Authenticator) -> Enrolment:
    secret, account = codes.secret_of(authenticator), quote(authenticator.user.email, safe="@")
    uri = f"otpauth://totp/{ISSUER}:{account}?secret={secret}&issuer={ISSUER}"
    return Enrolment(secret, uri, qr_svg(uri))


def confirm(user: User, current_device_id: UUID | None, totp_code: str) -> list[str]:
    """Returns the recovery codes. Other devices never showed the factor, and are signed out."""
    authenticator = waiting(user)
    if authenticator is None:
        raise Conflict(ALREADY_ON if is_on(user) else NOT_BEGUN)
    with lockout.guess(user):
        if not codes.spend_app_code(authenticator, totp_code):
            raise _wrong_code()
    with transaction.atomic():
        lock_user(user)
        unconfirmed = Authenticator.objects.filter(pk=authenticator.pk, confirmed_at=None)
        if not unconfirmed.update(confirmed_at=timezone.now()):
            raise Conflict(NOT_BEGUN)
        devices.end_all(user, but=current_device_id)
        audit(user.tenant_id, "totp.enabled", user.pk)
        notices.tell(user, "Two-step sign-in was turned on")
        return codes.replace_recovery_codes(authenticator)


@transaction.atomic
def spend_code(user: User, typed: str) -> bool:
    """Takes an app's code or a recovery code. Call it inside `lockout.guess`."""
    authenticator = _confirmed(user).first()
    if authenticator is None:
        return False
    if codes.spend_recovery_code(authenticator, typed):
        audit(user.tenant_id, "totp.recovery_code_used", user.pk, left=recovery_codes_left(user))
        return True
    return codes.spend_app_code(authenticator, typed)


def replace_recovery_codes(user: User, current_password: str, totp_code: str) -> list[str]:
    _require_both_factors(user, current_password, totp_code)
    with transaction.atomic():
        lock_user(user)
        authenticator = _confirmed(user).first()
        if authenticator is None:
            raise Conflict(NOT_ON)
        audit(user.tenant_id, "totp.recovery_codes_replaced", user.pk)
        notices.tell(user, "Your recovery codes were replaced")
        return codes.replace_recovery_codes(authenticator)


def disable(user: User, current_password: str, totp_code: str) -> None:
    _require_both_factors(user, current_password, totp_code)
    _remove(user, "totp.disabled")


@transaction.atomic
def reset(user: User) -> None:
    """For staff, when the app and the recovery codes are lost. The lost phone may be signed in."""
    _remove(user, "totp.reset")
    devices.end_all(user)
    lockout.unlock(user)


def forget_unconfirmed() -> None:
    since = timezone.now() - TIME_TO_CONFIRM
    # Locked, so that one that is being confirmed is not deleted.
    with transaction.atomic():
        stale = Authenticator.objects.filter(confirmed_at=None, created_at__lte=since)
        Authenticator.objects.filter(pk__in=[row.pk for row in stale.select_for_update()]).delete()


@transaction.atomic
def _remove(user: User, action: str) -> None:
    lock_user(user)
    if not _confirmed(user).delete()[0]:
        raise Conflict(NOT_ON)
    audit(user.tenant_id, action, user.pk)
    notices.tell(user, "Two-step sign-in was turned off")


def _require_both_factors(user: User, password: str, code: str) -> None:
    if not is_on(user):
        raise Conflict(NOT_ON)
    proof.require_password(user, password)
    with lockout.guess(user):
        if not spend_code(user, code):
            raise _wrong_code()


def _wrong_code() -> lockout.WrongGuess:
    return lockout.WrongGuess("totp_code", ValidationError({"totp_code": WRONG_CODE}))


def _confirmed(user: User) -> QuerySet[Authenticator]:
    return Authenticator.objects.filter(user=user, confirmed_at__isnull=False)
