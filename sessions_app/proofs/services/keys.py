"""The installation's signing keys."""

import logging
from contextlib import suppress

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from django.db import IntegrityError, transaction
from django.utils import timezone

from core import secrets
from sessions_app.proofs import public_keys
from sessions_app.proofs.models import SigningKey

logger = logging.getLogger(__name__)

PURPOSE = "proofs.signing_key"


def current_key() -> SigningKey:
    current = SigningKey.objects.filter(is_current=True)
    if key := current.first():
        return key
    private = Ed25519PrivateKey.generate()
    # Of several processes that get here together, the constraint lets one through.
    with suppress(IntegrityError), transaction.atomic():
        SigningKey.objects.create(
            id=public_keys.id_of(private.public_key()),
            public_key=public_keys.to_text(private.public_key()),
            encrypted_private_key=secrets.encrypt(
                private.private_bytes_raw().hex(), purpose=PURPOSE
            ),
        )
    return current.get()


def private_half(key: SigningKey) -> Ed25519PrivateKey:
    seed = secrets.decrypt(key.encrypted_private_key, purpose=PURPOSE)
    return Ed25519PrivateKey.from_private_bytes(bytes.fromhex(seed))


def rotate_key() -> SigningKey:
    with transaction.atomic():
        SigningKey.objects.filter(is_current=True).update(
            is_current=False, retired_at=timezone.now(), encrypted_private_key=""
        )
        key = current_key()
    logger.info("Proofs are now signed with the key %s.", key.pk)
    return key


def published_keys() -> list[SigningKey]:
    """Never empty, so that a verifier can fetch the key before the first proof exists."""
    current_key()
    return list(SigningKey.objects.all())


def trusted_keys() -> list[Ed25519PublicKey]:
    texts = SigningKey.objects.values_list("public_key", flat=True)
    return [public_keys.from_text(text) for text in texts]
