from django_scopes import scopes_disabled
from rest_framework.test import APIClient

from sessions_app.models import Session
from sessions_app.tryout import try_path
from tests.routes.table import EVERY_ROLE, bearer_or_key, everyone

SESSION = "/api/v1/sessions/{session_id}"
READ = {"scope": "sessions:read", "team": EVERY_ROLE}
WRITE = {"scope": "sessions:write", "team": "developer"}
FACES = {"scope": "faces:read", "team": "reviewer"}

ROUTES = {
    "GET /api/v1/sessions": bearer_or_key(200, **READ),
    "POST /api/v1/sessions": bearer_or_key(400, **WRITE),
    f"GET {SESSION}": bearer_or_key(200, others=403, **READ),
    f"POST {SESSION}/cancel": bearer_or_key(200, others=403, **WRITE),
    # A new session has no results or artifacts yet.
    f"GET {SESSION}/results": bearer_or_key(404, others=403, **READ),
    f"GET {SESSION}/artifacts/{{artifact_type}}": bearer_or_key(404, others=403, **FACES),
    # From here on the path is the credential, whoever presents it.
    "GET /verify/{secret}": everyone(200),
    "GET /verify/{secret}/status": everyone(200),
    "POST /verify/{secret}/cancel": everyone(200),
    "POST /verify/{secret}/problem": everyone(400),
    "POST /verify/{secret}/advice": everyone(400),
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


def values(owner):
    body = {"return_url": "https://example.com"}
    session = owner.key_client("sandbox").post("/api/v1/sessions", body).json()
    attempt = APIClient().post(f"{session['session_url']}/attempts", {"consent": True}).json()
    return {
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
