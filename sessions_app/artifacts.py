"""Signed links to a session's files."""

from datetime import timedelta

from django.core import signing
from django.core.files.storage import default_storage
from django.urls import reverse
from rest_framework.exceptions import NotFound, PermissionDenied

from sessions_app.models import Attempt, Session

TYPES = ("video", "imu", "optical_flow", "best_frame")
LINK_LIFETIME = timedelta(hours=1)
_SALT = "sessions.artifact"


def signed_path(owner: Session | Attempt, artifact_type: str) -> str:
    key = getattr(owner, f"{artifact_type}_key") if artifact_type in TYPES else ""
    if not key:
        raise NotFound
    return reverse("artifact-file", args=[signing.dumps(key, salt=_SALT)])


def key_of(token: str) -> str:
    try:
        key: str = signing.loads(token, salt=_SALT, max_age=LINK_LIFETIME)
    except signing.SignatureExpired:
        raise PermissionDenied("This link has expired. Ask the API for a new one.") from None
    except signing.BadSignature:
        raise PermissionDenied("This link's signature is not valid.") from None
    if not default_storage.exists(key):
        raise NotFound
    return key
