"""Reads, signs and verifies a proof. Free of Django, so that it runs with no installation."""

import json
import re
from collections.abc import Iterable, Sequence
from typing import Any

import rfc8785
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from sessions_app.proofs.public_keys import id_of

FORMAT = "veraproof-proof-1"
ALGORITHM = "Ed25519"
MAX_BYTES = 128 * 1024

Document = dict[str, Any]


class InvalidProof(Exception):
    """Its message says why, and never quotes the file's content unescaped."""


def parse(content: bytes | str) -> Document:
    if len(content) > MAX_BYTES:
        raise InvalidProof(f"It is larger than {MAX_BYTES // 1024} KB, which no proof is.")
    try:
        if isinstance(content, bytes):
            content = content.decode(json.detect_encoding(content))
        text = content.strip("\ufeff\x1a \t\r\n")
        if not text:
            raise InvalidProof("It is empty.")
        document = json.loads(text, object_pairs_hook=without_duplicates, parse_int=_whole_number)
    except UnicodeDecodeError:
        raise InvalidProof("Its text is not UTF-8 or UTF-16. Save it as UTF-8.") from None
    except json.JSONDecodeError as error:
        raise InvalidProof(f"It is not valid JSON: {error}.") from None
    except RecursionError:
        raise InvalidProof("It is nested more deeply than any proof.") from None
    if not isinstance(document, dict):
        raise InvalidProof("It is not a JSON object.")
    return document


def without_duplicates(pairs: list[tuple[str, Any]]) -> Document:
    """Parsers disagree on which of two equal keys counts, so a reader could see unsigned data."""
    members: Document = {}
    for name, value in pairs:
        if name in members:
            raise InvalidProof(f"It holds the key {json.dumps(name[:40])} twice.")
        members[name] = value
    return members


def _whole_number(digits: str) -> int | float:
    # JavaScript writes the double 1e20 with all its zeros.
    return int(digits) if len(digits) < 16 else float(digits)


def sign(claims: Document, key: Ed25519PrivateKey) -> Document:
    header = {"algorithm": ALGORITHM, "key_id": id_of(key.public_key())}
    document = {"format": FORMAT, **claims, "signature": header}
    return document | {"signature": header | {"value": key.sign(signed_bytes(document)).hex()}}


def verify(
    document: Document, trusted: Iterable[Ed25519PublicKey], withdrawn_ids: Sequence[str] = ()
) -> None:
    """The proof only names its key. The key itself always comes from `trusted`.

    A withdrawal outranks `trusted`, which may come from an older list.
    """
    signature = document.get("signature")
    if document.get("format") != FORMAT:
        raise InvalidProof(f'It is not a proof: its "format" is not "{FORMAT}".')
    if not isinstance(signature, dict) or signature.get("algorithm") != ALGORITHM:
        raise InvalidProof(f"It has no {ALGORITHM} signature.")
    value = signature.get("value")
    if not (isinstance(value, str) and re.fullmatch(r"[0-9a-f]{128}", value)):
        raise InvalidProof("Its signature is not 128 lower-case hexadecimal digits.")
    if signature.get("key_id") in withdrawn_ids:
        raise InvalidProof(
            "Its signing key has been withdrawn, because others may hold that key and could have "
            "forged this. Ask the business for a new copy: an honest proof is signed afresh when "
            "it is fetched again."
        )
    key = next((key for key in trusted if id_of(key) == signature.get("key_id")), None)
    if key is None:
        raise InvalidProof(
            "It names a key that is not among the trusted ones. It may come from another "
            "installation, or be newer than the list of keys."
        )
    try:
        key.verify(bytes.fromhex(value), signed_bytes(document))
    except (InvalidSignature, ValueError, RecursionError):
        # What has no canonical form, such as NaN, cannot have been signed.
        raise InvalidProof("The signature does not fit: it was changed after signing.") from None


def signed_bytes(document: Document) -> bytes:
    """Everything but the signature's own value, in the canonical form of RFC 8785."""
    header = {name: value for name, value in document["signature"].items() if name != "value"}
    return rfc8785.dumps(document | {"signature": header})


def pretty(document: Document) -> str:
    text = json.dumps(document, indent=2, ensure_ascii=False) + "\n"
    # Half a surrogate pair, which only a damaged file holds, goes back to its escape.
    return text.encode(errors="backslashreplace").decode()


def is_test(proof: Document) -> bool:
    return bool(proof["environment"] != "production" or proof["is_sample"])
