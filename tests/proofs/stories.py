"""Sessions that have a proof."""

from sessions_app.models import MAX_ATTEMPTS
from tests.sessions.phone import Phone, sample_files
from tests.sessions.stories import run_due_jobs

NO_TRACE = b"{}"
MATCH = "/api/v1/proofs/match"
KEYS = "/api/v1/proofs/keys"


def scored(owner, clock, sample="genuine", **fields):
    phone = Phone(owner.key_client("sandbox"), clock, **fields)
    phone.send(*sample_files(sample), sample=sample, headers={"Accept-Language": "de"})
    run_due_jobs()
    return phone


def unreadable(owner, clock, environment="production", **fields):
    """The quickest way to a proof: captures that are refused before any scoring."""
    phone = Phone(owner.key_client(environment), clock, **fields)
    for _ in range(MAX_ATTEMPTS):
        assert phone.send(imu=NO_TRACE).status_code == 400
    return phone


def proof_of(phone):
    answer = phone.read("/proof")
    assert answer.status_code == 200, answer.content
    return answer.json()


def links_path(phone):
    return f"/api/v1/sessions/{phone.session_id}/proof/links"


def share(phone, **fields):
    answer = phone.partner.post(links_path(phone), fields)
    assert answer.status_code == 201, answer.content
    return answer.json()


def redact(owner, phone):
    answer = owner.client.post(f"/api/v1/sessions/{phone.session_id}/redact")
    assert answer.status_code == 200, answer.content
