"""Pairs of changes that deadlock on PostgreSQL unless both take their locks in the same order."""

from threading import Event

import pytest
from django.db import connection

from accounts.models import Role
from sessions_app.models import SESSION_LIFETIME
from sessions_app.retention.redaction import redact
from tests.jobs.threads import at_once
from tests.proofs.stories import NO_TRACE
from tests.security.helpers import refresh
from tests.sessions.phone import RETURN_URL, Phone
from tests.support.cast import PASSWORD, Partner
from tests.team.calls import invite


def overlap(first, statement, second):
    """Starts `second` while `first` waits to run `statement`. Returns both statuses."""
    reached, finished = Event(), Event()

    def pause(execute, sql, *rest):
        if sql.startswith(statement) and not reached.is_set():
            reached.set()
            finished.wait(1)  # Runs out whenever `second` needs a lock that `first` holds.
        return execute(sql, *rest)

    def run_first():
        with connection.execute_wrapper(pause):
            return first().status_code

    def run_second():
        assert reached.wait(30)
        try:
            return second().status_code
        finally:
            finished.set()

    return at_once(run_first, run_second)


def test_a_pending_session_is_redacted_while_its_webhook_changes(owner, receiver):
    settings = {"url": receiver.url, "enabled": True, "events": ["session.cancelled"]}
    webhook = owner.client.post("/api/v1/webhooks", settings).json()["webhook_id"]
    session = owner.client.post("/api/v1/sessions", {"return_url": RETURN_URL}).json()["session_id"]
    developer = owner.add_teammate("Developer")

    assert overlap(
        lambda: owner.client.post(f"/api/v1/sessions/{session}/redact"),
        'INSERT INTO "webhooks_delivery"',
        lambda: developer.client.post(f"/api/v1/webhooks/{webhook}/rotate-secret", {}),
    ) == [200, 200]


def post(path, body=None):
    return lambda phone: phone.partner.post(f"/api/v1/sessions/{phone.session_id}/{path}", body)


def redact_as_it_lapses(phone):
    """As when the deadline passes after a view has read the session."""
    redact(phone.session_id)
    return phone.read()


def overdue(owner, clock, receiver, *, has_capture):
    """Its ending locks a webhook, and without a capture the subscription too."""
    settings = {"url": receiver.url, "enabled": True, "events": ["session.timeout"]}
    webhook = owner.client.post("/api/v1/webhooks", settings).json()["webhook_id"]
    phone = Phone(owner.client, clock)
    if has_capture:
        phone.send(imu=NO_TRACE)
    clock.shift(SESSION_LIFETIME)
    owner.log_in()
    phone.partner = owner.client
    return phone, webhook


@pytest.mark.parametrize(
    ("change", "status"),
    [
        pytest.param(post("redact"), 200, id="redact"),
        pytest.param(redact_as_it_lapses, 200, id="redact as it lapses"),
        pytest.param(post("claim"), 200, id="claim"),
        pytest.param(post("proof/links"), 201, id="share"),
        pytest.param(
            post("decisions", {"decision": "approved", "version": 1, "reason": "Known to us"}),
            201,
            id="decide",
        ),
        pytest.param(Phone.start, 409, id="start"),
    ],
)
def test_a_change_times_a_session_out_while_its_webhook_changes(
    change, status, owner, clock, receiver
):
    phone, webhook = overdue(owner, clock, receiver, has_capture=True)
    developer = owner.add_teammate("Developer")

    assert overlap(
        lambda: change(phone),
        'INSERT INTO "webhooks_delivery"',
        lambda: developer.client.post(f"/api/v1/webhooks/{webhook}/rotate-secret", {}),
    ) == [status, 200]
    assert phone.read().json()["status"] == "timeout"


def test_a_redaction_times_a_session_out_while_its_account_is_closed(owner, clock, receiver):
    phone, _ = overdue(owner, clock, receiver, has_capture=False)
    closer = owner.add_teammate("Admin")

    assert overlap(
        lambda: post("redact")(phone),
        'UPDATE "billing_subscription"',
        lambda: closer.client.post("/api/v1/account/close", {"password": PASSWORD}),
    ) == [200, 202]


def test_a_member_is_removed_while_refreshing_a_token(owner):
    member = owner.add_teammate("Viewer")

    assert overlap(
        lambda: owner.client.delete(f"/api/v1/team/members/{member.user.pk}"),
        'DELETE FROM "accounts_user"',
        lambda: refresh(member.tokens),
    ) == [204, 401]


def test_a_master_admin_invites_while_their_account_is_closed(master):
    Partner("other@example.net", Role.MASTER_ADMIN)
    closer = master.add_teammate(Role.MASTER_ADMIN)

    assert overlap(
        lambda: invite(master, "new@example.com", "Viewer"),
        'INSERT INTO "team_invitation"',
        lambda: closer.client.post("/api/v1/account/close", {"password": PASSWORD}),
    ) == [201, 202]
