"""The reuse search that runs before the tenant's lock, and the little that is left under it."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django_scopes import scopes_disabled

from sessions_app.models import Fingerprint
from sessions_app.services.verdicts import record_verdict, score_attempt
from tests.sessions.conftest import clock, lucky_challenge  # noqa: F401
from tests.sessions.test_reuse import ids, reuse_check, submit

pytestmark = pytest.mark.usefixtures("lucky_challenge")


@pytest.fixture
def searched(clock):  # noqa: F811
    """Submits the capture and scores it. Its verdict waits for `finish`."""

    def search(client):
        phone = submit(client, clock)
        return phone, score_attempt(*ids(phone))

    return search


def finish(phone, scored):
    record_verdict(scored, *ids(phone))
    return reuse_check(phone)["outcome"]


def test_a_copy_stored_after_the_search_is_found_in_its_own_history_only(owner, outsider, searched):
    first, second, theirs = map(searched, (owner.client, owner.client, outsider.client))
    assert [finish(*each) for each in (first, second, theirs)] == ["pass", "fail", "pass"]


def test_a_match_that_is_deleted_after_the_search_no_longer_counts(owner, searched):
    finish(*searched(owner.client))
    phone, scored = searched(owner.client)
    with scopes_disabled():
        Fingerprint.objects.all().delete()
    assert finish(phone, scored) == "pass"


def test_under_the_lock_only_new_words_are_read(owner, searched):
    phone, scored = searched(owner.client)
    with CaptureQueriesContext(connection) as queries:
        record_verdict(scored, *ids(phone))

    reads = [q["sql"] for q in queries if 'FROM "sessions_app_fingerprintword"' in q["sql"]]
    assert ['"fingerprint_id" >' in sql for sql in reads] == [True]
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            plan = cursor.execute(f"EXPLAIN QUERY PLAN {reads[0]}").fetchall()
        assert "(fingerprint_id>?)" in str(plan)
