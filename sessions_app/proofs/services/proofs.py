"""A session's proof, from its signing to its removal."""

import json
import logging
from typing import Any

from django.db import transaction
from django.utils import timezone
from django_scopes import scope, scopes_disabled
from rest_framework.exceptions import APIException, NotFound

from core.secrets import UnreadableSecret
from sessions_app.models import Session
from sessions_app.proofs import documents
from sessions_app.proofs.claims import claims_of, consent_of
from sessions_app.proofs.models import Binding, Proof, ShareLink
from sessions_app.proofs.services import keys

logger = logging.getLogger(__name__)


class Redacted(APIException):
    status_code = 410
    default_detail = "This session was redacted, and its proof with it."


class CannotSign(APIException):
    status_code = 503
    default_detail = (
        "The signing key cannot be read, because the server's secret key has changed. Its "
        "operator must restore that, or run `veraproof rotate-proof-key`."
    )


def sign_proof(session: Session) -> Proof | None:
    """Expects an ended session whose row is locked. One without a scored capture has no proof."""
    if session.result_attempt is None or session.redacted_at:
        return None
    key, now = keys.current_key(), timezone.now()
    try:
        private = keys.private_half(key)
    except UnreadableSecret:
        # The verdict must not be lost over this. `proof_of` signs once the key is mended.
        logger.error("No proof for session %s. %s", session.pk, CannotSign.default_detail)
        return None
    document = documents.sign(claims_of(session, session.result_attempt, now), private)
    text = json.dumps(document, ensure_ascii=False, separators=(",", ":"))
    with scope(tenant=session.tenant):
        return Proof.objects.get_or_create(
            session_id=session.pk, defaults={"key": key, "document": text, "issued_at": now}
        )[0]


def proof_of(session: Session) -> documents.Document:
    return documents.parse(stored_proof(session).document)


def stored_proof(session: Session) -> Proof:
    """Signs now if that did not happen when the session ended, or its key has been withdrawn."""
    _require_provable(session)
    standing = Proof.objects.filter(session=session, key__withdrawn_at=None)
    if proof := standing.first():
        return proof
    with transaction.atomic():
        current = lock_provable(session)
        if proof := standing.first():  # Another reader was quicker.
            return proof
        # Written anew from the session, so that no text gains trust from the withdrawn key.
        Proof.objects.filter(session=session).delete()
        if proof := sign_proof(current):
            return proof
        raise CannotSign  # Inside the transaction, so that the old row stays.


def lock_provable(session: Session) -> Session:
    """Holds off a redaction until the transaction ends, so nothing is added behind its back."""
    with scopes_disabled():
        current: Session = Session.objects.select_for_update().get(pk=session.pk)
    _require_provable(current)
    return current


def _require_provable(session: Session) -> None:
    if session.redacted_at:
        raise Redacted
    if not session.has_ended:
        raise NotFound("This session is not complete yet, so it has no proof.")
    if session.result_attempt_id is None:
        raise NotFound("This session ended without a capture, so it has no proof.")


def forget(session: Session) -> None:
    """Belongs in the transaction that sets `redacted_at`, which bars a new proof."""
    with scopes_disabled():
        for model in (Binding, ShareLink, Proof):
            model.objects.filter(session=session).delete()


def exported(session: Session) -> dict[str, Any]:
    """For many sessions, prefetch "attempts__consent"."""
    proof = None if session.redacted_at else getattr(session, "proof", None)
    return {
        "proof": proof_of(session) if proof else None,
        "consents": [
            {"attempt_id": str(attempt.pk), **consent_of(attempt)}
            for attempt in session.attempts.all()
        ],
    }
