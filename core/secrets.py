"""Encrypts the secrets that must be read back, so that a copy of the database reveals none."""

import base64

from cryptography.fernet import Fernet, InvalidToken, MultiFernet
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF
from django.conf import settings
from django.utils.encoding import force_bytes


class UnreadableSecret(Exception):
    """The text was changed, or encrypted for another purpose or under another SECRET_KEY."""


def encrypt(secret: str, *, purpose: str) -> str:
    """Each `purpose` has a key of its own. Stored data depends on it, so it must never change."""
    return _cipher(purpose).encrypt(secret.encode()).decode()


def decrypt(encrypted: str, *, purpose: str) -> str:
    try:
        return _cipher(purpose).decrypt(encrypted.encode()).decode()
    except InvalidToken:
        raise UnreadableSecret(purpose) from None


def _cipher(purpose: str) -> MultiFernet:
    roots = [settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS]
    return MultiFernet([Fernet(_key(force_bytes(root), purpose)) for root in roots])


def _key(root: bytes, purpose: str) -> bytes:
    derivation = HKDF(SHA256(), length=32, salt=b"veraproof.secrets", info=purpose.encode())
    return base64.urlsafe_b64encode(derivation.derive(root))
