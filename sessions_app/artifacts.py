"""Who may open a session's files, and the signed links that lead to them."""

from datetime import timedelta
from uuid import UUID

from django.core import signing
from django.core.files.storage import default_storage
from django.urls import reverse
from rest_framework.exceptions import NotFound, PermissionDenied

from accounts.models import ApiKey, User
from accounts.permissions import require
from accounts.rights import Right
from accounts.standing import still_may
from core.audit.actor import using
from core.audit.services import actor_of, audit, audit_once
from sessions_app.models import Attempt, Session

TYPES = ("video", "imu", "optical_flow", "best_frame")
SHOWING_A_FACE = ("video", "best_frame")
LINK_LIFETIME = timedelta(hours=1)
_SALT = "sessions.artifact"


def right_to(artifact_type: str) -> Right:
    return Right.SEE_FACES if artifact_type in SHOWING_A_FACE else Right.READ_SESSIONS


def key_for(caller: User | ApiKey, owner: Session | Attempt, artifact_type: str) -> str:
    """The only way from a caller to a stored file."""
    require(caller, right_to(artifact_type))
    key: str = getattr(owner, f"{artifact_type}_key") if artifact_type in TYPES else ""
    if not key:
        raise NotFound
    return key


def record_viewing(tenant_id: UUID, session_id: UUID | str, artifact_type: str, key: str) -> None:
    file = key.rpartition("/")[2]
    audit_once(tenant_id, f"session.{artifact_type}_viewed", session_id, file=file)


def link_for(caller: User | ApiKey, owner: Session | Attempt, artifact_type: str) -> str:
    key = key_for(caller, owner, artifact_type)
    session = owner if isinstance(owner, Session) else owner.session
    entry = audit(session.tenant_id, "session.link_issued", session.pk, artifact=artifact_type)
    signed = [key, artifact_type, str(session.tenant_id), str(session.pk), str(entry.pk)]
    return reverse("artifact-file", args=[signing.dumps(signed, salt=_SALT, compress=True)])


def open_link(token: str, address: str) -> str:
    """The file's key. The log names whoever asked for the link, and the address that used it."""
    try:
        signed = signing.loads(token, salt=_SALT, max_age=LINK_LIFETIME)
    except signing.SignatureExpired:
        raise PermissionDenied("This link has expired. Ask the API for a new one.") from None
    except signing.BadSignature:
        raise PermissionDenied("This link's signature is not valid.") from None
    key, artifact_type, tenant_id, session_id, entry_id = signed
    if not default_storage.exists(key):
        raise NotFound
    asker = actor_of(entry_id, address)
    if not still_may(asker.id, right_to(artifact_type)):
        raise PermissionDenied("Whoever asked for this link may no longer open the file.")
    with using(asker):
        record_viewing(UUID(tenant_id), session_id, artifact_type, key)
    return str(key)
