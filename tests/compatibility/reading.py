"""Checks that a running server holds, and honours, all that a frozen installation did."""

from datetime import UTC, datetime

from standardwebhooks import Webhook

from tests.compatibility.owner import EMAIL, MASTER, PASSWORD, Caller
from tests.compatibility.populate import EVENTS, digest
from tests.support.receiver import Receiver

# Routes whose answers neither time nor these checks change. The others must only answer.
LASTING = (
    "/sessions/{session_id}/results",
    "/sessions/{session_id}/proof",
    "/sessions/{session_id}/review",
    "/billing/details",
    "/billing/plans",
    "/branding",
    "/rules",
    "/rules/settings",
    "/retention",
    "/proofs/keys",
    "/webhooks",
)
LASTING_FIELDS = {
    "/sessions/{session_id}": ("metadata", "created_at", "final_trust_score", "decision"),
    "/billing/invoices/{invoice_id}": ("invoice_number", "date", "amount", "lines"),
}
# Those that last until something expires or falls due.
RECENT = (
    "/sessions/{session_id}",
    "/sessions/{session_id}/proof/links",
    "/billing/subscription",
    "/team/invitations",
    "/webhooks/{webhook_id}/logs",
    "/webhooks/{webhook_id}/deliveries",
)


def as_far_as(old, new):
    """`new` without the fields that it has gained."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {name: as_far_as(old[name], new[name]) for name in old if name in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [as_far_as(*pair) for pair in zip(old, new, strict=True)]
    return new


def check_all(server, known, years_later=False):
    anyone = Caller(server)
    refused = anyone.request("POST", "/auth/login", json={"email": EMAIL, "password": PASSWORD})
    assert refused.json()["code"] == "totp_required"
    owner = anyone.log_in(EMAIL, totp_code=anyone.totp_code(known["totp_secret"]))
    partner = Caller(server, known["key"])

    # First, so that its event finds the webhook still off.
    assert partner.ended(known["waiting"])["verdict"] == "pass"
    _check_answers(owner, anyone.log_in(MASTER), known, years_later)
    _check_proofs(partner, known)
    _check_webhook_secret(owner, known)
    assert digest(server, known["logo"]["url"]) == known["logo"]["sha256"]
    if not years_later:
        _check_links_and_files(partner, known)
    assert partner.post("/sessions", return_url="https://example.com/")["status"] == "pending"
    owner.post("/billing/credits", amount=100)
    numbers = [each["invoice_number"] for each in owner.get("/billing/invoices")]
    assert len(set(numbers)) == len(numbers) > 1
    assert "Traceback" not in server.output, server.output


def _check_answers(owner, master, known, years_later):
    answers = known["answers"]
    compared = LASTING if years_later else LASTING + RECENT
    assert set(compared) <= set(answers)
    for route, old in answers.items():
        response = (master if route.startswith("/admin") else owner).request("GET", old["path"])
        may_be_deleted = years_later and "/artifacts/" in route
        assert response.status_code in ((200, 404, 410) if may_be_deleted else (200,)), route
        if route in compared:
            assert as_far_as(old["body"], owner.without_origin(response)) == old["body"], route
    for route, fields in LASTING_FIELDS.items():
        old = {field: answers[route]["body"][field] for field in fields}
        assert as_far_as(old, owner.get(answers[route]["path"])) == old, route


def _check_proofs(partner, known):
    proof = known["answers"]["/sessions/{session_id}/proof"]["body"]
    assert partner.post("/proofs/match", proof=proof, email=EMAIL)["matches"] is True
    new_proof = partner.get(f"/sessions/{known['waiting']}/proof")
    assert new_proof["signature"]["key_id"] == proof["signature"]["key_id"]


def _check_webhook_secret(owner, known):
    path = f"/webhooks/{known['ids']['webhook_id']}"
    with Receiver() as receiver:
        owner.put(path, url=receiver.url, enabled=True, events=EVENTS)
        assert owner.post(f"{path}/test")["success"]
        owner.put(path, url=receiver.url, enabled=False, events=EVENTS)
    headers, body = receiver.requests[0].headers, receiver.requests[0].body.decode()
    sent_at = datetime.fromtimestamp(int(headers["webhook-timestamp"]), UTC)
    signature = Webhook(known["webhook_secret"]).sign(headers["webhook-id"], sent_at, body)
    assert headers["webhook-signature"] == signature


def _check_links_and_files(partner, known):
    server, session_id = partner.server, known["ids"]["session_id"]
    for name, expected in known["artifacts"].items():
        url = partner.get(f"/sessions/{session_id}/artifacts/{name}")["url"]
        assert digest(server, url) == expected
    assert session_id in server.get(known["proof_link"]).text
    assert server.post(f"{known['open_link']}/attempts", json={"consent": True}).status_code == 201
    Caller(server).post(
        "/auth/accept-invitation", token=known["invitation_token"], password=PASSWORD
    )
