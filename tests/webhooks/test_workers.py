"""Delivery by the real workers, on the real clock."""

from itertools import pairwise

import pytest
from django_scopes import scope

from tests.support.waiting import wait_for
from tests.webhooks.hooks import Hook, happen
from veraproof.worker import DELIVERY_QUEUE_CONCURRENCY
from webhooks.models import Delivery, Webhook
from webhooks.services.events import build_event
from webhooks.services.queue import MAX_PER_TENANT, MAX_PER_WEBHOOK

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_failing_receiver_sees_four_signed_attempts(worker, owner, hook, receiver):
    receiver.status = 500
    happen(owner)
    requests = receiver.wait(4)
    wait_for(lambda: hook.statuses() == ["failed"])

    gaps = [later.at - earlier.at for earlier, later in pairwise(requests)]
    assert all(0 <= gap - due < 0.9 for gap, due in zip(gaps, (1, 2, 4), strict=True)), gaps
    assert all(each.verified(hook.secret)["event_type"] == "session.completed" for each in requests)
    assert len({each.headers["webhook-id"] for each in requests}) == 1
    assert [log["status_code"] for log in hook.get("/logs")] == [500] * 4


def test_a_backlog_for_a_hung_receiver_delays_nobody(worker, owner, outsider, listen):
    hung, healthy = listen(), listen()
    hung.open.clear()
    backlog = DELIVERY_QUEUE_CONCURRENCY + 6
    stuck = Hook(owner, hung.url, events=["session.failed"])
    for _ in range(backlog):
        happen(owner, "session.failed")
    hung.wait(MAX_PER_WEBHOOK)

    for partner in (owner, outsider):
        Hook(partner, healthy.url)
        happen(partner)
    healthy.wait(2)
    assert (len(hung.requests), stuck.get("/logs")) == (MAX_PER_WEBHOOK, [])

    hung.open.set()
    wait_for(lambda: stuck.statuses() == ["delivered"] * backlog, interval=0.2)
    assert len({each.headers["webhook-id"] for each in hung.requests}) == len(hung.requests)


def test_a_tenant_at_its_cap_still_reaches_its_healthy_receiver(worker, owner, listen):
    hung, healthy = listen(), listen()
    hung.open.clear()
    for number in range(4):
        Hook(owner, f"{hung.url}/{number}", events=["session.failed"])
    Hook(owner, healthy.url, events=["session.completed"])
    happen(owner, "session.failed")
    hung.wait(4)
    for _ in range(MAX_PER_WEBHOOK):
        happen(owner, "session.failed")
    hung.wait(MAX_PER_TENANT)

    happen(owner)
    healthy.wait()
    assert len(hung.requests) == MAX_PER_TENANT
    hung.open.set()
    hung.wait(4 * (1 + MAX_PER_WEBHOOK))


def test_slow_receivers_share_a_part_of_the_threads(worker, owner, outsider, listen, monkeypatch):
    monkeypatch.setattr("webhooks.services.queue.MAX_TO_SLOW_RECEIVERS", 1)
    hung, healthy = listen(), listen()
    hung.open.clear()
    for partner in (owner, outsider):
        Hook(partner, hung.url, events=["session.failed"])
        with scope(tenant=partner.tenant):
            Webhook.objects.update(is_slow=True)
        happen(partner, "session.failed")
        happen(partner, "session.failed")
        hung.wait()
    Hook(outsider, healthy.url)
    happen(outsider)
    healthy.wait()
    assert len(hung.requests) == 1
    hung.open.set()
    hung.wait(4)


def test_a_delivery_whose_message_was_lost_is_found(owner, hook, receiver, request):
    event = build_event(owner.tenant, "session.completed", hook.id, {})
    with scope(tenant=owner.tenant):
        event.save()
        Delivery.objects.create(webhook_id=hook.id, event=event)
    request.getfixturevalue("worker")
    assert receiver.wait()[0].headers["webhook-id"] == event.message_id
