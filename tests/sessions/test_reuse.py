"""A tenant's history, through the real worker and the real scoring."""

import re

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django_scopes import scope, scopes_disabled

from scoring.reuse.signature import Stream
from sessions_app.models import Attempt, Fingerprint, FingerprintWord
from sessions_app.services.reuse import DatabaseHistory
from sessions_app.services.verdicts import record_verdict, score_attempt
from tests.jobs.threads import at_once
from tests.sessions.phone import Phone, sample_files

VIDEO, TRACE = sample_files("genuine")
# Production refuses the samples' own bytes.
CAPTURE = VIDEO + b"\xec\x80", TRACE + b"\n"

pytestmark = pytest.mark.usefixtures("lucky_challenge")


def submit(client, clock):
    phone = Phone(client, clock)
    assert phone.send(*CAPTURE).status_code == 202
    return phone


def ids(phone):
    return phone.session_id, phone.attempt["attempt_id"]


def reuse_check(phone):
    checks = phone.read("/results").json()["checks"]
    return next(check for check in checks if check["name"] == "reuse")


def stored():
    with scopes_disabled():
        return Fingerprint.objects.count(), FingerprintWord.objects.count()


def test_a_second_use_fails_and_names_the_first_to_the_partner_alone(worker, owner, clock):
    first = submit(owner.client, clock)
    assert first.wait()["status"] == "success"
    second = submit(owner.client, clock)

    assert (second.wait()["status"], second.status()["hint"]) == ("failed", None)
    results = second.read("/results").json()
    assert (results["verdict"], results["tier_2_verdict"]) == ("fail", "fail")
    assert results["final_trust_score"] < 40
    assert f"attempt 1 of session {first.session_id}" in results["reasoning"]


def test_tenants_and_environments_have_histories_of_their_own(owner, outsider, clock):
    clients = owner.client, owner.key_client("sandbox"), outsider.client
    phones = [submit(client, clock) for client in clients]
    scored = score_attempt(*ids(phones[0]))
    for phone in phones:
        record_verdict(scored, *ids(phone))

    assert [reuse_check(phone)["outcome"] for phone in phones] == ["pass"] * 3


def test_a_sample_is_exempt_and_leaves_nothing(worker, phone):
    assert phone.send_sample("genuine")["status"] == "success"
    assert reuse_check(phone)["outcome"] == "skipped"
    assert stored() == (0, 0)


@pytest.mark.django_db(transaction=True)
def test_of_simultaneous_copies_one_passes(owner, clock):
    phones = [submit(owner.client, clock) for _ in range(4)]
    scored = score_attempt(*ids(phones[0]))
    at_once(*[lambda phone=phone: record_verdict(scored, *ids(phone)) for phone in phones])

    assert sorted(phone.status()["status"] for phone in phones) == ["failed"] * 3 + ["success"]


def test_a_job_run_again_does_not_match_itself_and_fingerprints_go_with_the_attempt(owner, clock):
    phone = submit(owner.client, clock)
    scored = score_attempt(*ids(phone))
    with pytest.raises(ConnectionError), transaction.atomic():
        record_verdict(scored, *ids(phone))
        raise ConnectionError
    for _ in range(2):
        record_verdict(scored, *ids(phone))

    assert reuse_check(phone)["outcome"] == "pass"
    fingerprints, words = stored()
    assert fingerprints == 2
    assert 20 < words < 60
    with scope(tenant=owner.tenant):
        Attempt.objects.get().delete()
    assert stored() == (0, 0)


def test_a_search_goes_by_index(phone, owner):
    phone.start()
    with scope(tenant=owner.tenant):
        history = DatabaseHistory(Attempt.objects.select_related("session").get())
        with CaptureQueriesContext(connection) as queries:
            list(history.find(Stream.VIDEO, range(500)))
            history.entries(range(50))

    words, entries = (plan_of(query["sql"]) for query in queries)
    if connection.vendor == "sqlite":
        assert "word_lookup (tenant_id=? AND environment=? AND stream=? AND key=?)" in words
    else:
        assert "word_lookup" in words
    assert not re.search("SCAN|Seq Scan", words + entries)


def plan_of(sql):
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            return str(cursor.execute(f"EXPLAIN QUERY PLAN {sql}").fetchall())
        cursor.execute("SET LOCAL enable_seqscan = off")  # It would rightly scan an empty table.
        return str(cursor.execute(f"EXPLAIN {sql}").fetchall())
