"""The two addresses of a session: where the customer goes, and where they return."""

import base64
from urllib.parse import unquote_plus, urlencode, urlsplit
from uuid import UUID

from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from sessions_app.models import Session

ID_BYTES = 16
SIGNATURE_BYTES = 17  # 33 bytes in all fill 44 characters exactly, with no padding.


def secret_for(session_id: UUID) -> str:
    """Derived rather than stored, so that a copy of the database opens no session."""
    signature = salted_hmac("sessions.link", session_id.bytes, algorithm="sha256").digest()
    return base64.urlsafe_b64encode(session_id.bytes + signature[:SIGNATURE_BYTES]).decode()


def session_id_of(secret: str) -> UUID | None:
    try:
        session_id = UUID(bytes=base64.urlsafe_b64decode(secret)[:ID_BYTES])
    except ValueError:
        return None
    return session_id if constant_time_compare(secret, secret_for(session_id)) else None


def session_path(session: Session) -> str:
    return reverse("capture-page", args=[secret_for(session.pk)])


def redirect_url(session: Session) -> str | None:
    if not (session.has_ended and session.return_url):  # A redaction empties the URL.
        return None
    added = {"session_id": session.pk, "status": session.status}
    url = urlsplit(session.return_url)
    # The partner's own pairs are kept byte for byte, since they may be signed.
    kept = [
        pair
        for pair in url.query.split("&")
        if pair and unquote_plus(pair.partition("=")[0]) not in added
    ]
    return url._replace(query="&".join([*kept, urlencode(added)])).geturl()
