"""What a session's start and end mean for the quota and the webhooks."""

import json

import pytest
from django.utils import timezone
from django_scopes import scope

from accounts.models import Tenant
from billing.services import subscription_of
from tests.sessions.phone import Phone
from webhooks.models import WebhookEvent


def usage(partner):
    return subscription_of(partner.tenant).current_usage


def events(partner):
    with scope(tenant=partner.tenant):
        return [json.loads(event.body) for event in WebhookEvent.objects.all()]


def give_up(phone):
    for _ in range(3):
        phone.start()
    phone.act("abandon")


@pytest.mark.parametrize(
    ("status", "end"),
    [
        ("cancelled", lambda phone: phone.post("/cancel")),
        ("timeout", lambda phone: phone.clock.shift(16 * 60)),
        ("failed", give_up),
    ],
)
def test_an_ending_without_a_capture_is_free_and_announced_once(owner, clock, status, end):
    phone = Phone(owner.client, clock, metadata={"order": 7})
    Phone(owner.client, clock)
    assert usage(owner) == 2

    end(phone)
    phone.post("/cancel")

    assert usage(owner) == 1
    (event,) = events(owner)
    assert event["event_type"] == f"session.{status}"
    assert event["data"].items() <= phone.read().json().items()
    assert (event["data"]["status"], event["data"]["metadata"]) == (status, {"order": 7})


def test_a_session_with_a_capture_keeps_its_unit(worker, owner, production_phone):
    production_phone.send()
    assert production_phone.wait()["state"] == "idle"

    assert production_phone.post("/cancel").status_code == 200

    assert usage(owner) == 1
    assert events(owner)[0]["data"]["verdict"] == "inconclusive"


def test_a_sandbox_pass_is_free_and_announced_as_a_sample(worker, owner, phone):
    phone.send_sample("genuine")

    (event,) = events(owner)
    assert usage(owner) == 0
    assert event["event_type"] == "session.completed"
    expected = {"verdict": "pass", "environment": "sandbox", "is_sample": True, "state": "complete"}
    assert expected.items() <= event["data"].items()
    assert event["data"]["final_trust_score"] >= 70


def test_a_suspended_tenants_link_finishes_its_attempt_but_starts_none(owner, clock):
    idle, recording = Phone(owner.client, clock), Phone(owner.client, clock)
    recording.record()
    Tenant.objects.filter(pk=owner.tenant.pk).update(suspended_at=timezone.now())

    assert idle.start().status_code == 403
    assert idle.status()["attempts_left"] == 3
    assert recording.upload().status_code == 202
