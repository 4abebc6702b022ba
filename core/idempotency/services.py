"""Claims a key, and keeps the answer that was given under it."""

import json
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response

from core.errors import Conflict
from core.idempotency.models import KeyedRequest
from core.renderers import ContractJSONRenderer
from core.secrets import decrypt, encrypt

KEY_HEADER = "Idempotency-Key"
REPLAY_HEADER = "Idempotent-Replayed"
KEPT_FOR = timedelta(hours=24)
LEASE = timedelta(minutes=2)
_PURPOSE = "idempotent answer"


class StillRunning(Conflict):
    default_detail = (
        f"A request with this {KEY_HEADER} is still running. Send it again in a moment."
    )
    wait = 1


def claim(identity: str, body_digest: str) -> KeyedRequest:
    """The request's row: either it holds an answer, or the caller now holds its lease."""
    now = timezone.now()
    row = KeyedRequest.objects.filter(pk=identity)
    row.filter(expires_at__lte=now).delete()
    keyed, _ = KeyedRequest.objects.get_or_create(
        pk=identity, defaults={"body_digest": body_digest, "expires_at": now + KEPT_FOR}
    )
    if keyed.body_digest != body_digest:
        problem = "This key was used with another body. Give each new request a new key."
        raise ValidationError({KEY_HEADER: problem})
    if keyed.status is None:
        keyed.leased_until = now + LEASE
        free = row.filter(Q(leased_until=None) | Q(leased_until__lte=now), status=None)
        if not free.update(leased_until=keyed.leased_until):
            raise StillRunning
    return keyed


def settle(
    keyed: KeyedRequest,
    response: Response,
    tenant_id: UUID | None = None,
    session_id: UUID | str | None = None,
) -> None:
    if response.status_code >= 500 or response.status_code in (409, 429):
        release(keyed)
    elif response.status_code == 400:  # Nothing was done, so a corrected request may use the key.
        _while_held(keyed).delete()
    else:
        _while_held(keyed).update(
            status=response.status_code,
            encrypted_answer=_sealed(response.data),
            tenant_id=tenant_id,
            session_id=session_id,
        )


def forget_session(session_id: UUID) -> None:
    """The keys stay taken, or a late repeat would create the session and charge for it again."""
    answer = {"detail": f"This request was carried out. Session {session_id} is since redacted."}
    KeyedRequest.objects.filter(session_id=session_id).update(
        status=410, encrypted_answer=_sealed(answer)
    )


def release(keyed: KeyedRequest) -> None:
    """Let the request run again. The row stays, so that it does so as the same operation."""
    _while_held(keyed).update(leased_until=None)


def release_all() -> None:
    """Only for a start at which no other process can be serving."""
    KeyedRequest.objects.filter(status=None).update(leased_until=None)


def replay(keyed: KeyedRequest) -> Response:
    body = json.loads(decrypt(keyed.encrypted_answer, purpose=_PURPOSE))["body"]
    return Response(body, keyed.status, headers={REPLAY_HEADER: "true"})


def _sealed(body: Any) -> str:
    return encrypt(ContractJSONRenderer().render({"body": body}).decode(), purpose=_PURPOSE)


def _while_held(keyed: KeyedRequest) -> QuerySet[KeyedRequest]:
    return KeyedRequest.objects.filter(pk=keyed.pk, leased_until=keyed.leased_until)
