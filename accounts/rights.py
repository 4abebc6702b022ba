"""What a caller may do. A role is a set of rights, and so are an API key's scopes."""

from collections.abc import Mapping
from typing import Any

from django.db import models


class Right(models.TextChoices):
    # These are also the scopes of an API key.
    READ_SESSIONS = "sessions:read", "read sessions and their results"
    WRITE_SESSIONS = "sessions:write", "create and cancel sessions"
    SEE_FACES = "faces:read", "see videos and frames"
    KEEP_EVIDENCE = "evidence:write", "claim sessions and share their proofs"
    DECIDE = "reviews:write", "decide sessions"
    REDACT = "sessions:redact", "redact sessions"
    # These are for people alone.
    SIGN_IN = "profile", "manage their own profile"
    READ_REPORTS = "reports", "read analytics and rules"
    INTEGRATE = "integration", "manage API keys, webhooks and branding"
    MANAGE = "account", "manage the account"


SCOPES = (
    *(Right.READ_SESSIONS, Right.WRITE_SESSIONS, Right.SEE_FACES),
    *(Right.KEEP_EVIDENCE, Right.DECIDE, Right.REDACT),
)
# Overruling a verdict and destroying evidence have to be asked for by name.
DEFAULT_SCOPES = SCOPES[:4]

_VIEWER = frozenset({Right.SIGN_IN, Right.READ_SESSIONS, Right.READ_REPORTS})
OF_ROLE: dict[str, frozenset[Right]] = {
    "Viewer": _VIEWER,
    "Reviewer": _VIEWER | {Right.SEE_FACES, Right.KEEP_EVIDENCE, Right.DECIDE},
    "Developer": _VIEWER | {Right.WRITE_SESSIONS, Right.KEEP_EVIDENCE, Right.INTEGRATE},
    "Admin": frozenset(Right),
    "Master_Admin": frozenset(Right),
}

# A view's `right`: one for the whole view, or one for each action or lower-case method.
Needed = Right | Mapping[str, Right]


def needed_by(view: Any, method: str | None) -> Right:
    """What a view leaves unsaid is for Admins alone."""
    needed: Needed = view.right
    if isinstance(needed, Right):
        return needed
    method = "get" if method == "HEAD" else str(method).lower()
    action = getattr(view, "action", None) or method
    return needed.get(action, Right.MANAGE)
