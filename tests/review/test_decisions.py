import json
from functools import partial

import pytest
from django.utils import timezone
from django_scopes import scopes_disabled

from core.audit.models import AuditEntry
from sessions_app.review.services import forget_reasons
from sessions_app.services.lifecycle import locked
from tests.jobs.threads import at_once
from tests.review.past import RULES, add_rule, below, decide, ended, keyword, review_of
from tests.sessions.phone import create_session
from webhooks.models import WebhookEvent


def events():
    with scopes_disabled():
        return [json.loads(event.body) for event in WebhookEvent.objects.order_by("created_at")]


def hold_path(session_id):
    return f"/api/v1/sessions/{session_id}/hold"


def test_a_decision_and_its_reversal_outlive_the_rule_and_the_reviewer(owner, reviewer):
    rule_id = add_rule(owner, name="Narrow")["rule_id"]
    session_id = ended(owner)
    assert decide(reviewer.client, session_id, "declined", 1, "A mask?").json()["version"] == 2
    key = owner.scoped_key_client("reviews:write")
    assert decide(key, session_id, " Approved", 2, "No mask.").status_code == 201
    owner.client.delete(f"{RULES}/{rule_id}")
    with scopes_disabled():
        reviewer.user.delete()
        entries = list(AuditEntry.objects.filter(action="session.decided"))

    review = review_of(owner, session_id)
    assert (review["verdict"], review["decision"]) == ("pass", "approved")
    first, second, third = review["history"]
    assert (first["decider_name"], first["condition"]) == ("Narrow", below(95))
    assert (second["decider_name"], second["reason"]) == (reviewer.email, "A mask?")
    assert (third["decided_by"], third["previous_decision"]) == ("api_key", "declined")
    assert [(each["event_type"], each["data"]["decision"]) for each in events()] == [
        ("session.completed", "review"),
        ("session.decided", "declined"),
        ("session.decided", "approved"),
    ]
    assert len(entries) == 2
    assert "mask" not in str([events(), *(each.details for each in entries)])


def test_refusals_change_nothing(owner):
    session_id = ended(owner, "inconclusive")
    assert decide(owner.client, session_id, reason=" ").json()["errors"][0]["field"] == "reason"
    assert decide(owner.client, session_id, reason="x" * 1001).status_code == 400
    for stale in (0, 2, 10**30):
        assert decide(owner.client, session_id, version=stale).status_code == 409
    assert decide(owner.client, session_id, "review").status_code == 409
    pending = create_session(owner.client)["session_id"]
    assert decide(owner.client, pending, version=0).status_code == 409
    sandbox_key = owner.scoped_key_client("reviews:write", environment="sandbox")
    assert decide(sandbox_key, session_id).status_code == 404
    assert sandbox_key.get("/api/v1/reviews").json()["total"] == 0
    assert (review_of(owner, session_id)["version"], len(events())) == (1, 1)


def test_a_hold_keeps_others_out_until_it_lapses_or_is_released(clock, owner, reviewer):
    session_id = ended(owner, "inconclusive")
    path = hold_path(session_id)
    for _ in range(2):
        assert reviewer.client.put(path).status_code == 200
        clock.shift(119)
    owner.client.delete(path)
    assert review_of(owner, session_id)["hold"]["holder_name"] == reviewer.email
    for refused in (owner.client.put(path), decide(owner.client, session_id)):
        assert refused.status_code == 409
        assert reviewer.email in refused.json()["detail"]
    clock.shift(1)
    assert review_of(owner, session_id)["hold"] is None
    assert owner.client.put(path).status_code == 200
    owner.client.delete(path)
    assert decide(reviewer.client, session_id).status_code == 201


def test_a_hold_ends_with_its_holders_right(owner, reviewer):
    session_id = ended(owner, "inconclusive")
    reviewer.client.put(hold_path(session_id))

    owner.client.patch(f"/api/v1/team/members/{reviewer.user.pk}", {"role": "Viewer"})

    assert decide(owner.client, session_id).status_code == 201


@pytest.mark.django_db(transaction=True)
def test_of_simultaneous_reviewers_one_holds_and_one_decides(owner):
    clients = [owner.add_teammate("Reviewer", f"r{n}@example.com").client for n in range(6)]
    held, raced = ended(owner, "inconclusive"), ended(owner, "inconclusive")
    answers = at_once(*(partial(client.put, hold_path(held)) for client in clients))
    assert sorted(each.status_code for each in answers) == [200, *[409] * 5]

    wishes = zip(clients, ["approved", "declined"] * 3, strict=True)
    answers = at_once(*(partial(decide, client, raced, wish) for client, wish in wishes))
    assert sorted(each.status_code for each in answers) == [201, *[409] * 5]
    [winner] = [each.json()["decision"] for each in answers if each.status_code == 201]
    assert [each["decision"] for each in review_of(owner, raced)["history"]] == ["review", winner]
    assert [each["event_type"] for each in events()].count("session.decided") == 1


def test_the_queue_is_oldest_first_and_loses_what_is_decided(owner, outsider):
    first, second, third = (ended(owner, "inconclusive") for _ in range(3))
    ended(owner)
    ended(outsider, "inconclusive")
    decide(owner.client, second)
    queue = owner.client.get("/api/v1/reviews").json()["reviews"]
    assert [(each["session_id"], each["version"]) for each in queue] == [(first, 1), (third, 1)]
    assert owner.client.get("/api/v1/reviews?environment=sandbox").json()["total"] == 0


def test_a_redacted_session_forgets_its_reasons_and_takes_no_more(owner):
    add_rule(owner, keyword("jane"), name="Watch jane")
    session_id = ended(owner, metadata={"name": "Jane"})
    other = ended(owner, metadata={"name": "Jane"})
    decide(owner.client, session_id, reason="It is jane.")
    with locked(session_id) as session:
        forget_reasons(session)
        session.redacted_at = timezone.now()
        session.save()
    assert decide(owner.client, session_id, "declined", 2, "Not jane.").status_code == 201
    assert decide(owner.client, session_id, "approved", 3, "").status_code == 201
    history = review_of(owner, session_id)["history"]
    assert [each["decided_by"] for each in history] == ["rule", "user", "user", "user"]
    assert "jane" not in str(history)
    assert "jane" in str(review_of(owner, other)["history"])
    assert 'name="reason"' not in owner.pages.get(f"/dashboard/sessions/{session_id}").text
