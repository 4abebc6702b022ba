"""Every route against every kind of caller. A route with no row here fails the tests."""

import re

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver
from django_scopes import scopes_disabled
from rest_framework.test import APIClient

from accounts.models import Role
from sessions_app.models import Session
from sessions_app.tryout import try_path
from tests.support.cast import Partner, client_for_key

CALLERS = (
    "anonymous",
    "revoked key",
    "owner",
    "owner's key",
    "outsider",
    "outsider's key",
    "master",
)


def everyone(status):
    return (status,) * len(CALLERS)


SESSION = "/api/v1/sessions/{session_id}"

# Paths are filled with the owner's objects and bodies are empty. So 400 means that the caller was
# let in, as does 404 for the results and artifacts that a new session does not have.
ROUTES = {
    "GET /": everyone(200),
    "GET /health": everyone(200),
    "POST /api/v1/auth/signup": everyone(400),
    "POST /api/v1/auth/login": everyone(400),
    "POST /api/v1/auth/refresh": everyone(400),
    "GET /api/v1/api-keys": (401, 401, 200, 401, 200, 401, 200),
    "POST /api/v1/api-keys": (401, 401, 400, 401, 400, 401, 400),
    "DELETE /api/v1/api-keys/{key_id}": (401, 401, 204, 401, 403, 401, 403),
    "GET /api/v1/api-keys/{key_id}/usage": (401, 401, 200, 401, 404, 401, 404),
    "GET /api/v1/sessions": (401, 401, 200, 200, 200, 200, 200),
    "POST /api/v1/sessions": (401, 401, 400, 400, 400, 400, 400),
    f"GET {SESSION}": (401, 401, 200, 200, 403, 403, 403),
    f"GET {SESSION}/results": (401, 401, 404, 404, 403, 403, 403),
    f"GET {SESSION}/artifacts/{{artifact_type}}": (401, 401, 404, 404, 403, 403, 403),
    # From here on the path is the credential, whoever presents it.
    "GET /verify/{secret}": everyone(200),
    "GET /verify/{secret}/status": everyone(200),
    "POST /verify/{secret}/attempts": everyone(400),
    "POST /verify/{secret}/attempts/{attempt_id}/phase": everyone(400),
    "POST /verify/{secret}/attempts/{attempt_id}/seal": everyone(400),
    "POST /verify/{secret}/attempts/{attempt_id}/capture": everyone(400),
    "POST /verify/{secret}/attempts/{attempt_id}/abandon": everyone(204),
    "GET /verify/{secret}/samples/{name}/{field}": everyone(200),
    "GET /try/{secret}": everyone(302),
    "GET /try/{secret}/result": everyone(200),
    # A token that the server did not sign.
    "GET /files/{token}": everyone(403),
}


def declared_routes(patterns, prefix="/"):
    for entry in patterns:
        path = prefix + re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", str(entry.pattern))
        if isinstance(entry, URLResolver):
            yield from declared_routes(entry.url_patterns, path)
        else:
            yield from (f"{method.upper()} {path}" for method in methods_of(entry.callback))


def methods_of(view):
    if not hasattr(view, "cls"):
        return ["get"]
    handled = getattr(view, "actions", None) or dir(view.cls)
    return [method for method in ("get", "post", "put", "patch", "delete") if method in handled]


def test_every_route_has_a_row():
    assert set(declared_routes(get_resolver().url_patterns)) == set(ROUTES)


@pytest.fixture
def clients(anonymous, owner, outsider, settings):
    settings.RATE_LIMITS = {}
    revoked = owner.create_key()
    owner.client.delete(f"/api/v1/api-keys/{revoked['key_id']}")
    master = Partner("master@example.net", Role.MASTER_ADMIN)
    return {
        "anonymous": anonymous,
        "revoked key": client_for_key(revoked),
        "owner": owner.client,
        "owner's key": owner.key_client("production"),
        "outsider": outsider.client,
        "outsider's key": outsider.key_client("production"),
        "master": master.client,
    }


@pytest.fixture
def values(owner):
    body = {"return_url": "https://example.com"}
    session = owner.key_client("sandbox").post("/api/v1/sessions", body).json()
    attempt = APIClient().post(f"{session['session_url']}/attempts", {"consent": True}).json()
    return {
        "key_id": owner.create_key()["key_id"],
        "session_id": session["session_id"],
        "secret": session["session_url"].rsplit("/", 1)[1],
        "attempt_id": attempt["attempt_id"],
        "artifact_type": "video",
        "name": "genuine",
        "field": "imu",
        "token": "unsigned",
    }


def url_for(path, values):
    if not path.startswith("/try/"):
        return path.format(**values)
    link = try_path()
    APIClient().get(link)
    with scopes_disabled():
        session = Session.objects.get(tenant__is_demo=True)
    return f"{path.replace('/try/{secret}', link)}?session_id={session.pk}"


def status_of(client, method, url):
    with transaction.atomic():
        status = client.generic(method, url).status_code
        transaction.set_rollback(True)  # Each caller meets the same state.
    return status


@pytest.mark.parametrize("route", ROUTES)
def test_each_caller_gets_what_the_table_says(route, clients, values):
    method, path = route.split()
    url = url_for(path, values)

    statuses = {caller: status_of(client, method, url) for caller, client in clients.items()}

    assert statuses == dict(zip(CALLERS, ROUTES[route], strict=True))


@pytest.mark.parametrize("route", [route for route in ROUTES if "{secret}" in route])
def test_an_account_is_no_substitute_for_the_links_secret(route, owner, values):
    method, path = route.split()
    url = path.format(**{**values, "secret": values["secret"][::-1]})

    assert status_of(owner.client, method, url) == 404
