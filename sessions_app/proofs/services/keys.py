"""The installation's signing keys."""

import logging
from contextlib import suppress

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.db import IntegrityError, transaction
from django.utils import timezone

from core import secrets
from sessions_app.proofs import documents, public_keys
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


def withdraw_key(key: SigningKey) -> bool:
    """False if it was withdrawn before. Touches no proof: each is signed afresh as it is read."""
    with transaction.atomic():
        # Read under the lock, so that a rotation in the same moment is not followed by another.
        locked = SigningKey.objects.select_for_update(no_key=True).get(pk=key.pk)
        if locked.withdrawn_at:
            return False
        if locked.is_current:
            rotate_key()
        SigningKey.objects.filter(pk=key.pk).update(withdrawn_at=timezone.now())
    logger.warning("The proof key %s is withdrawn.", key.pk)
    return True


def published_keys() -> dict[str, list[SigningKey]]:
    """Always with a current key, so that a verifier can fetch it before the first proof exists."""
    current_key()
    every = list(SigningKey.objects.all())
    return {
        "keys": [key for key in every if not key.withdrawn_at],
        "withdrawn_keys": [key for key in every if key.withdrawn_at],
    }


def key_list() -> public_keys.KeyList:
    every = list(SigningKey.objects.all())
    return public_keys.KeyList(
        [public_keys.from_text(key.public_key) for key in every if not key.withdrawn_at],
        [key.pk for key in every if key.withdrawn_at],
    )


def verify(document: documents.Document) -> None:
    known = key_list()
    documents.verify(document, known.trusted, known.withdrawn_ids)
