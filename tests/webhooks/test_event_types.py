import pytest

from tests.review.past import decide, ended
from tests.webhooks.hooks import Hook
from webhooks.models import EventType
from webhooks.serializers import WebhookEventSerializer
from webhooks.services.queue import deliver_next


@pytest.mark.parametrize("event_type", EventType.values)
def test_each_type_has_a_test_event_as_documented(owner, receiver, event_type):
    Hook(owner, receiver.url, events=[event_type]).test()
    event = receiver.requests[0].json()
    assert event["event_type"] == event_type
    assert WebhookEventSerializer(data=event).is_valid(raise_exception=True)


def test_only_a_webhook_that_asks_hears_of_decisions(owner, receiver):
    endings = Hook(owner, f"{receiver.url}/old", events=["session.failed"])
    decisions = Hook(owner, receiver.url, events=["session.decided"])
    decide(owner.client, ended(owner, "inconclusive"))
    assert [each["event_type"] for each in endings.get("/deliveries")["deliveries"]] == [
        "session.failed"
    ]
    deliver_next(decisions.id)
    decisions.test()
    real, made_up = (request.json()["data"] for request in receiver.requests)
    assert (real["previous_decision"], real["decision"]) == ("review", "approved")
    assert set(real) == set(made_up)
