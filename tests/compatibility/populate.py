"""Fills a new installation through its API, and notes what its owner would know."""

import hashlib
import io
import json
import re
import sqlite3
import time
from contextlib import closing
from datetime import UTC, datetime

from PIL import Image

from tests.compatibility.owner import EMAIL, MASTER, PASSWORD, Caller
from tests.compatibility.releases import OPENAPI
from tests.support.receiver import Receiver
from tests.support.waiting import wait_for

# Without the networks, as a release is frozen: some answers say which checks are skipped.
SERVE = {"VERAPROOF_WEBHOOK_ALLOW_HOSTS": "127.0.0.1", "VERAPROOF_MODEL_DIR": ""}
EVENTS = ["session.completed", "session.failed"]
METADATA = {"name": "Zoë 山田 🙂", "text": 'tab\t"quote" \\N\nline', "number": 0.1}
# A second tenant has a row of each model that no API call makes. None of it may be sent.
OTHER_ROWS = f"""
from django.core.management import call_command
from accounts.services import sign_up
from tests.staff.rows import add_tenant
from webhooks.models import Delivery, Webhook
from django_scopes import scopes_disabled
call_command("migrate", verbosity=0)
sign_up({MASTER!r}, {PASSWORD!r}, "Master_Admin")
tenant = add_tenant().tenant
with scopes_disabled():
    Delivery.objects.filter(webhook__tenant=tenant).update(status="failed")
    Webhook.objects.filter(tenant=tenant).update(enabled=False)
"""
HOLD_SCORING = """
CREATE TRIGGER hold AFTER INSERT ON jobs_job WHEN NEW.kind = 'sessions.score_attempt'
BEGIN UPDATE jobs_job SET due_at = '9999-01-01 00:00:00' WHERE id = NEW.id; END
"""
RELEASE_SCORING = """
DROP TRIGGER hold; UPDATE jobs_job SET due_at = created_at WHERE kind = 'sessions.score_attempt'
"""


def populate(server):
    """Returns with the server stopped, and one capture waiting to be scored."""
    _succeed(server.run("shell", "-c", OTHER_ROWS, **SERVE))
    server.start(**SERVE)
    owner = Caller(server, server.sign_up(EMAIL))
    known = {"key": server.create_key(owner.headers), "ids": {}}
    _set_up_account(owner, known)
    with Receiver() as receiver:
        hook = owner.post("/webhooks", url=receiver.url, enabled=True, events=EVENTS)
        known["webhook_secret"], known["ids"]["webhook_id"] = hook["secret"], hook["webhook_id"]
        _verify_someone(owner, known)
        path = f"/webhooks/{hook['webhook_id']}"
        wait_for(lambda: owner.get(path)["success_count"], interval=0.3)
        # Off, since anything may listen on this port when the installation is next opened.
        owner.put(path, url=receiver.url, enabled=False, events=EVENTS)
    _sql(server, HOLD_SCORING)
    known["waiting"] = _upload(_new_session(owner, known), server)
    known["open_link"] = _new_session(owner, known)["session_url"]
    owner.post(f"/sessions/{_new_session(owner, known)['session_id']}/cancel")
    owner.post(f"/sessions/{_new_session(owner, known)['session_id']}/redact")
    secret = known["totp_secret"] = owner.post("/users/me/totp", current_password=PASSWORD)[
        "secret"
    ]
    owner.post("/users/me/totp/confirm", totp_code=owner.totp_code(secret))
    known["answers"] = _read_everything(owner, known["ids"])
    server.stop()
    _sql(server, RELEASE_SCORING)
    return known | {"frozen_at": datetime.now(UTC).isoformat()}


def _succeed(result):
    assert result.returncode == 0, result.stdout + result.stderr


def _sql(server, script):
    with closing(sqlite3.connect(server.data_dir / "veraproof.sqlite3", timeout=30)) as database:
        database.executescript(script)


def _set_up_account(owner, known):
    ids = known["ids"]
    ids["key_id"] = owner.get("/api-keys")[0]["key_id"]
    ids["tenant_id"] = owner.get("/users/me")["tenant_id"]
    owner.put("/billing/details", name="Müller & Söhne", address="Musterweg 1\nBerlin")
    ids["invoice_id"] = owner.post("/billing/credits", amount=123)["invoice_id"]
    ids["plan_id"] = owner.get("/billing/plans")[-1]["plan_id"]
    condition = {"type": "keyword", "keyword": "naïve"}
    rule = owner.post("/rules", name="Odd words", condition=condition, decision="review")
    ids["rule_id"] = rule["rule_id"]
    owner.put("/retention", capture_days=30, claim_days=400)
    colors = dict.fromkeys(("primary_color", "secondary_color", "button_color"), "#0B6E45")
    owner.put("/branding/colors", **colors)
    Image.new("RGB", (120, 60), "teal").save(logo := io.BytesIO(), "PNG")
    upload = {"file": ("logo.png", logo.getvalue(), "image/png")}
    url = owner.call("POST", "/branding/logo", files=upload)["logo_url"]
    known["logo"] = {"url": url, "sha256": digest(owner.server, url)}
    invitation = owner.post("/team/invitations", email="new@example.com", role="Reviewer")
    known["invitation_token"] = invitation["invitation_url"].partition("token=")[2]


def _new_session(owner, known):
    body = {"return_url": "https://example.com/done", "metadata": METADATA}
    return Caller(owner.server, known["key"]).post("/sessions", **body, bind_to={"email": EMAIL})


def _upload(session, server):
    link = session["session_url"]
    attempt = server.post(f"{link}/attempts", json={"consent": True, "sample": "genuine"}).json()
    files = {
        name: server.get(f"{link}/samples/genuine/{name}").content for name in ("video", "imu")
    }
    seal = {f"{name}_sha256": hashlib.sha256(file).hexdigest() for name, file in files.items()}
    time.sleep(attempt["duration_ms"] / 1000)
    path = f"{link}/attempts/{attempt['attempt_id']}"
    assert server.post(f"{path}/seal", json=seal).status_code == 204
    assert server.post(f"{path}/capture", files=files).status_code == 202
    return session["session_id"]


def _verify_someone(owner, known):
    session_id = known["ids"]["session_id"] = _upload(_new_session(owner, known), owner.server)
    assert owner.ended(session_id)["verdict"] == "pass"
    path = f"/sessions/{session_id}"
    wait_for(lambda: owner.request("GET", f"{path}/proof").ok, interval=0.3)
    owner.post(f"{path}/decisions", decision="declined", reason="Not the customer.", version=1)
    owner.post(f"{path}/claim", days=365)
    known["proof_link"] = owner.post(f"{path}/proof/links", label="Dispute")["url"]
    known["artifacts"] = {
        name: digest(owner.server, owner.get(f"{path}/artifacts/{name}")["url"])
        for name in ("video", "imu", "optical_flow")
    }


def digest(server, url):
    response = server.get(url)
    assert response.status_code == 200, url
    return hashlib.sha256(response.content).hexdigest()


def _read_everything(owner, ids):
    """The answer of every GET route, or None where it is not JSON."""
    master = owner.log_in(MASTER)
    today = datetime.now(UTC).date()
    values = ids | {"artifact_type": "video", "period": "daily", "format": "csv"}
    values |= {"date_from": today, "date_to": today, "capture_days": 7}
    answers = {}
    for route, item in json.loads(OPENAPI.read_text(encoding="utf-8"))["paths"].items():
        if "get" in item and route.startswith("/api/v1/"):
            query = "&".join(
                f"{each['name']}={{{each['name']}}}"
                for each in item["get"].get("parameters", [])
                if each["in"] == "query" and each.get("required")
            )
            route = re.sub(r"^/api/v1|\?$", "", f"{route}?{query}")
            path = route.format(**values)
            response = (master if path.startswith("/admin") else owner).request("GET", path)
            assert response.ok, (path, response.text)
            is_json = response.headers["Content-Type"].startswith("application/json")
            body = owner.without_origin(response) if is_json else None
            answers[route] = {"path": path, "body": body}
    return answers
