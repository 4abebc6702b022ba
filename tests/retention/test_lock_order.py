"""Pairs of changes that deadlock on PostgreSQL unless both take their locks in the same order."""

from threading import Event

from django.db import connection

from accounts.models import Role
from tests.jobs.threads import at_once
from tests.security.helpers import refresh
from tests.sessions.phone import RETURN_URL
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
