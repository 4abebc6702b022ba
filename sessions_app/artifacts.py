"""Who may open a session's files, and the signed links that lead to them."""

from datetime import timedelta

from django.core import signing
from django.core.files.storage import default_storage
from django.urls import reverse
from rest_framework.exceptions import NotFound, PermissionDenied

from accounts.models import ApiKey, User
from accounts.permissions import require
from accounts.rights import Right
from core.audit.services import audit
from sessions_app.models import Attempt, Session

TYPES = ("video", "imu", "optical_flow", "best_frame")
SHOWING_A_FACE = ("video", "best_frame")
LINK_LIFETIME = timedelta(hours=1)
_SALT = "sessions.artifact"


def key_for(caller: User | ApiKey, owner: Session | Attempt, artifact_type: str) -> str:
    """The only way from a caller to a stored file."""
    if artifact_type in SHOWING_A_FACE:
        require(caller, Right.SEE_FACES)
    key: str = getattr(owner, f"{artifact_type}_key") if artifact_type in TYPES else ""
    if not key:
        raise NotFound
    return key


def link_for(caller: User | ApiKey, owner: Session | Attempt, artifact_type: str) -> str:
    key = key_for(caller, owner, artifact_type)
    session = owner if isinstance(owner, Session) else owner.session
    # Whoever asked for the link answers for it: its use names nobody.
    audit(session.tenant_id, f"session.{artifact_type}_link_issued", session.pk)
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
