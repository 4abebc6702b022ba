"""Ties a session to an address or a number, and answers whether a proof belongs to one."""

import math
import secrets
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac
from django_scopes import scopes_disabled
from rest_framework.exceptions import Throttled, ValidationError

from accounts.models import Tenant
from core import request_id
from core.audit import actor
from core.audit.services import audit
from sessions_app.models import Session
from sessions_app.proofs import documents
from sessions_app.proofs.contacts import Contact
from sessions_app.proofs.models import Binding, GuessCount
from sessions_app.proofs.services import keys

GUESSES = 10
GUESS_WINDOW = timedelta(hours=24)


class TooManyGuesses(Throttled):
    def __init__(self, wait: timedelta) -> None:
        hours = math.ceil(wait / timedelta(hours=1))
        super().__init__(
            detail=f"A proof can be matched {GUESSES} times in 24 hours. Try again in {hours} h."
        )
        self.wait = math.ceil(wait.total_seconds())


def bind(session: Session, contact: Contact) -> None:
    salt = secrets.token_hex(16)
    digest = _digest(contact, salt, settings.SECRET_KEY)
    Binding.objects.create(session=session, kind=contact.kind, salt=salt, digest=digest)


def require_genuine(proof: documents.Document) -> None:
    try:
        keys.verify(proof)
    except documents.InvalidProof as error:
        raise ValidationError({"proof": f"This proof is not valid. {error}"}) from None


def matches(asker: Tenant, proof: documents.Document, contact: Contact) -> bool:
    """A session that is unbound, redacted or gone answers as a wrong guess does."""
    require_genuine(proof)
    with transaction.atomic(), scopes_disabled():
        session = Session.objects.select_for_update().filter(pk=proof["session_id"]).first()
        if session:
            _spend_guess(session)
        is_match = session is not None and _is_bound_to(session, contact)
        details = {"kind": contact.kind, "matches": is_match}
        audit(asker.pk, "proof.match_asked", proof["session_id"], **details)
        if session and session.tenant_id != asker.pk:
            # The request's id goes too: the asker may have chosen it.
            with actor.using(actor.SYSTEM), request_id.using(""):
                audit(session.tenant_id, "proof.match_answered", session.pk, **details)
    return is_match


def _spend_guess(session: Session) -> None:
    count, _ = GuessCount.objects.get_or_create(session=session)
    now = timezone.now()
    if not count.used or count.resets_at <= now:
        count.used, count.resets_at = 0, now + GUESS_WINDOW
    if count.used >= GUESSES:
        raise TooManyGuesses(count.resets_at - now)
    count.used += 1
    count.save()


def _is_bound_to(session: Session, contact: Contact) -> bool:
    binding = Binding.objects.filter(session=session).first()
    return binding is not None and any(
        constant_time_compare(binding.digest, _digest(contact, binding.salt, root))
        for root in (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS)
    )


def _digest(contact: Contact, salt: str, root: str | bytes) -> str:
    """Keyed, because phone numbers are few enough to try them all against a stolen database."""
    message = f"{salt}:{contact.kind}:{contact.value}"
    return salted_hmac("proofs.binding", message, root, algorithm="sha256").hexdigest()
