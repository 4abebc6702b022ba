"""What the server remembers about one browser."""

import json
from typing import Any

from django.contrib import auth
from django.http import HttpRequest

from accounts.models import Environment, Tenant, User
from core import secrets

_ENVIRONMENT = "environment"
_SHOWN_ONCE = "shown-once"


def start(request: HttpRequest, user: User) -> None:
    """Every way into the dashboard ends here."""
    auth.login(request, user)


def environment(request: HttpRequest, tenant: Tenant) -> str:
    """The one that the address names, so that links can be shared, or else the one last chosen."""
    named = request.GET.get("environment", "").strip().lower()
    if named in Environment.values:
        return named
    at_first = Environment.PRODUCTION if tenant.is_demo else Environment.SANDBOX
    return str(request.session.get(_ENVIRONMENT, at_first.value))


def choose_environment(request: HttpRequest, chosen: str) -> None:
    request.session[_ENVIRONMENT] = chosen


def keep_once(request: HttpRequest, name: str, values: dict[str, Any]) -> None:
    """Carry a secret over a redirect. Encrypted, because the session is a row in the database."""
    text = json.dumps(values, default=str)
    request.session[f"{_SHOWN_ONCE}:{name}"] = secrets.encrypt(text, purpose=_SHOWN_ONCE)


def take_once(request: HttpRequest, name: str) -> dict[str, Any] | None:
    kept = request.session.pop(f"{_SHOWN_ONCE}:{name}", None)
    return dict(json.loads(secrets.decrypt(kept, purpose=_SHOWN_ONCE))) if kept else None
