"""A public key in the forms in which it is published. Free of Django."""

import base64
import hashlib
import json
import re
from dataclasses import dataclass, field

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

_PEM = re.compile(r"-----BEGIN PUBLIC KEY-----(.+?)-----END PUBLIC KEY-----", re.DOTALL)


class InvalidKey(Exception):
    pass


@dataclass(frozen=True)
class KeyList:
    trusted: list[Ed25519PublicKey]
    withdrawn_ids: list[str] = field(default_factory=list)


def id_of(key: Ed25519PublicKey) -> str:
    return hashlib.sha256(key.public_bytes_raw()).hexdigest()[:16]


def to_text(key: Ed25519PublicKey) -> str:
    return base64.b64encode(key.public_bytes_raw()).decode()


def to_pem(key: Ed25519PublicKey) -> str:
    form = serialization.PublicFormat.SubjectPublicKeyInfo
    return key.public_bytes(serialization.Encoding.PEM, form).decode()


def from_text(text: str) -> Ed25519PublicKey:
    return Ed25519PublicKey.from_public_bytes(_decoded(text))


def read(content: bytes) -> KeyList:
    """The keys in a key's text, in PEM blocks, or in the published list or one entry of it."""
    try:
        text = content.decode(json.detect_encoding(content)).strip()
        if text.startswith(("{", "[")):
            return _from_json(text)
        if blocks := _PEM.findall(text.replace("\\n", "\n")):
            return KeyList([_from_pem_body(block) for block in blocks])
        return KeyList([from_text(text.strip("\"'"))])
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InvalidKey from None


def _from_json(text: str) -> KeyList:
    published = json.loads(text)
    if isinstance(published, list):
        published = {"keys": published}
    if "signature" in published:  # A proof never vouches for itself.
        raise InvalidKey
    return KeyList(
        [from_text(entry["public_key"]) for entry in published.get("keys", [published])],
        [entry["key_id"] for entry in published.get("withdrawn_keys", [])],
    )


def _from_pem_body(body: str) -> Ed25519PublicKey:
    try:
        key = serialization.load_der_public_key(_decoded(body))
    except UnsupportedAlgorithm:
        raise InvalidKey from None
    if not isinstance(key, Ed25519PublicKey):
        raise InvalidKey
    return key


def _decoded(text: str) -> bytes:
    digits = "".join(text.split()).rstrip("=")
    return base64.b64decode(digits + "=" * (-len(digits) % 4), validate=True)
