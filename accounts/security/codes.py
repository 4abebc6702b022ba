"""Making and checking one-time codes: an app's six digits, and recovery codes."""

import base64
import logging
import secrets
import time
import unicodedata
from hashlib import sha256

from django.utils.crypto import constant_time_compare
from django_otp.oath import hotp  # type: ignore[import-untyped]

from accounts.security.models import Authenticator, RecoveryCode
from core.secrets import UnreadableSecret, decrypt, encrypt

logger = logging.getLogger(__name__)

DIGITS = 6
STEP_SECONDS = 30
RECOVERY_CODES = 10
# Without 0, 1, i, l and o, which people misread. Sixteen of them hold 79 bits, so a fast hash
# is enough.
_ALPHABET = "23456789abcdefghjkmnpqrstuvwxyz"
_PURPOSE = "totp"


def new_encrypted_secret() -> str:
    return encrypt(base64.b32encode(secrets.token_bytes(20)).decode(), purpose=_PURPOSE)


def secret_of(authenticator: Authenticator) -> str:
    return decrypt(authenticator.encrypted_secret, purpose=_PURPOSE)


def spend_app_code(authenticator: Authenticator, typed: str) -> bool:
    try:
        key = base64.b32decode(secret_of(authenticator))
    except UnreadableSecret:  # Recovery codes do not depend on the key, and still work.
        logger.error(
            "The TOTP secret of user %s is under another SECRET_KEY", authenticator.user_id
        )
        return False
    code, now = _plain(typed), int(time.time()) // STEP_SECONDS
    for step in (now + 1, now, now - 1):  # Clocks drift, and typing takes time.
        if constant_time_compare(code, f"{hotp(key, step, DIGITS):0{DIGITS}}"):
            unspent = Authenticator.objects.filter(pk=authenticator.pk, last_step__lt=step)
            return bool(unspent.update(last_step=step))
    return False


def spend_recovery_code(authenticator: Authenticator, typed: str) -> bool:
    return bool(
        authenticator.recovery_codes.filter(code_hash=_hash(authenticator, typed)).delete()[0]
    )


def replace_recovery_codes(authenticator: Authenticator) -> list[str]:
    codes = [_new_recovery_code() for _ in range(RECOVERY_CODES)]
    authenticator.recovery_codes.all().delete()
    RecoveryCode.objects.bulk_create(
        RecoveryCode(authenticator=authenticator, code_hash=_hash(authenticator, code))
        for code in codes
    )
    return codes


def _new_recovery_code() -> str:
    return "-".join("".join(secrets.choice(_ALPHABET) for _ in range(4)) for _ in range(4))


def _hash(authenticator: Authenticator, code: str) -> str:
    return sha256(f"{authenticator.pk}:{_plain(code)}".encode()).hexdigest()


def _plain(typed: str) -> str:
    """Without spaces, dashes or capitals, and with any script's digits as 0 to 9."""
    text = unicodedata.normalize("NFKC", typed).casefold()
    return "".join(str(unicodedata.decimal(each, each)) for each in text if each.isalnum())
