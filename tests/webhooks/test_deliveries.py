"""The rules of delivery, with the clock faked and each worker's turn taken by hand."""

from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone
from django_scopes import scopes_disabled

from tests.webhooks.hooks import Hook, happen
from webhooks import examples
from webhooks.models import Delivery, WebhookEvent
from webhooks.serializers import WebhookEventSerializer
from webhooks.services.history import KEPT_FOR, prune
from webhooks.services.queue import LEASE, deliver_next

pytestmark = pytest.mark.usefixtures("clock")


def test_an_event_goes_only_to_those_who_asked(owner, outsider, hook, receiver):
    others = [
        Hook(owner, receiver.url + "/off", enabled=False),
        Hook(owner, receiver.url + "/failures", events=["session.failed"]),
        Hook(outsider, receiver.url),
    ]
    happen(owner)
    assert [each.statuses() for each in (hook, *others)] == [["pending"], [], [], []]


def test_an_event_is_rolled_back_with_its_cause(owner, hook):
    with transaction.atomic():
        happen(owner)
        transaction.set_rollback(True)
    assert hook.statuses() == []


def test_the_log_keeps_the_request_and_the_start_of_the_answer(owner, hook, receiver):
    receiver.body = b"\0\xff" + b"x" * 100_000
    event = happen(owner, metadata={"name": "Zoë 山田"})
    deliver_next(hook.id)
    deliver_next(hook.id)

    [request], [log] = receiver.requests, hook.get("/logs")
    payload = request.verified(hook.secret)
    assert payload.keys() == examples.EVENT.keys()
    assert payload["data"] == {"metadata": {"name": "Zoë 山田"}}
    assert log.keys() == examples.LOG.keys()
    assert log["request_body"].encode() == request.body
    assert log["request_headers"].items() <= request.headers.items()
    assert log["response_body"] == "\ufffd\ufffd" + "x" * 2046
    assert (log["success"], log["error_message"]) == (True, None)
    assert hook.get("/deliveries", session_id=event.session_id)["total"] == 1
    assert (hook.get()["success_count"], hook.get()["last_triggered_at"]) == (1, log["timestamp"])


def test_each_retry_waits_its_time_and_the_third_is_the_last(owner, hook, receiver, clock):
    receiver.status = 500
    happen(owner)
    deliver_next(hook.id)
    for made, delay in enumerate((1, 2, 4), start=1):
        clock.shift(delay - 0.125)
        deliver_next(hook.id)
        assert len(receiver.requests) == made
        clock.shift(0.125)
        deliver_next(hook.id)
    clock.shift(60)
    deliver_next(hook.id)
    assert [log["retry_count"] for log in hook.get("/logs")] == [3, 2, 1, 0]
    assert (hook.statuses(), hook.get()["failure_count"]) == (["failed"], 4)


@pytest.mark.parametrize(
    "stop",
    [
        lambda hook: (hook.put(enabled=False), hook.put(enabled=True)),
        lambda hook: hook.put(events=["session.failed"]),
        lambda hook: hook.client.delete(hook.path),
    ],
)
def test_retries_stop_when_no_longer_wanted(owner, hook, receiver, clock, stop):
    receiver.status = 500
    happen(owner)
    deliver_next(hook.id)
    stop(hook)
    clock.shift(10)
    deliver_next(hook.id)
    assert len(receiver.requests) == 1


def test_an_attempt_cut_short_by_a_crash_is_made_again(owner, hook, receiver, clock):
    happen(owner)
    with scopes_disabled():
        Delivery.objects.update(leased_until=timezone.now() + LEASE)
    deliver_next(hook.id)
    assert receiver.requests == []
    clock.shift(LEASE)
    deliver_next(hook.id)
    assert hook.statuses() == ["delivered"]


def test_a_resend_keeps_the_id_and_is_signed_afresh(owner, hook, receiver, clock):
    happen(owner)
    deliver_next(hook.id)
    resend = f"/deliveries/{hook.get('/logs')[0]['delivery_id']}/resend"
    clock.shift(600)
    assert hook.post(resend).status_code == 202
    deliver_next(hook.id)

    first, second = receiver.requests
    assert second.headers["webhook-id"] == first.headers["webhook-id"]
    assert second.verified(hook.secret) == first.json()
    assert Hook(owner, receiver.url + "/other").post(resend).status_code == 404
    hook.put(enabled=False)
    assert hook.post(resend).status_code == 409


def test_logs_are_paged_and_filtered_by_whole_days(owner, hook, clock):
    days = []
    for _ in range(3):
        clock.shift(timedelta(days=1))
        owner.log_in()
        hook.test()
        days.append(str(timezone.now().date()))

    def found(**query):
        return [log["timestamp"][:10] for log in hook.get("/logs", **query)]

    assert found() == days[::-1]
    assert found(limit=1, offset=1) == found(date_from=days[1], date_to=days[1]) == [days[1]]
    for query in ({"limit": 101}, {"date_from": days[1], "date_to": days[0]}):
        assert owner.client.get(f"{hook.path}/logs", query).status_code == 400


def test_old_logs_are_pruned_but_not_work_still_to_do(owner, hook, clock):
    hook.test()
    waiting = happen(owner)
    clock.shift(KEPT_FOR)
    owner.log_in()
    prune()
    assert len(hook.get("/logs")) == 1
    clock.shift(1)
    prune()
    assert hook.get("/logs") == []
    with scopes_disabled():
        assert list(WebhookEvent.objects.all()) == [waiting]


def test_a_real_event_has_the_documented_fields(owner, hook, receiver):
    created = owner.client.post("/api/v1/sessions", {"return_url": "https://partner.test/done"})
    owner.client.post(f"/api/v1/sessions/{created.json()['session_id']}/cancel")
    deliver_next(hook.id)
    event = receiver.requests[0].verified(hook.secret)
    assert event["event_type"] == "session.cancelled"
    assert event["data"].keys() == examples.EVENT["data"].keys()
    assert WebhookEventSerializer(data=event).is_valid()


def test_deliveries_can_be_listed_without_test_events(owner, hook):
    hook.test()
    happen(owner)

    def listed(**query):
        return [row["is_test"] for row in hook.get("/deliveries", **query)["deliveries"]]

    assert sorted(listed()) == [False, True]
    assert (listed(is_test="false"), listed(is_test="true")) == ([False], [True])
