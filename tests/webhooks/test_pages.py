import re
import uuid

import pytest

from tests.support.queries import assert_queries_do_not_grow
from tests.webhooks.hooks import Hook, happen

NEW = "/dashboard/webhooks/new"


def path(hook, suffix=""):
    return f"/dashboard/webhooks/{hook.id}{suffix}"


def secret_in(response):
    found = re.search(r"whsec_[\w+/=]+", response.text)
    return found and found[0]


def test_a_rotated_secret_is_shown_once_and_signs(owner, hook, receiver):
    owner.pages.post(path(hook, "/rotate-secret"), {"overlap_seconds": 0})
    assert not secret_in(owner.pages.get(path(hook), headers={"HX-Request": "true"}))

    secret = secret_in(owner.pages.get(path(hook)))

    hook.test()
    assert secret != hook.secret
    assert receiver.requests[0].verified(secret)
    assert hook.get()["previous_secret_expires_at"] is None
    assert not secret_in(owner.pages.get(path(hook)))


def test_a_refused_or_repeated_address_shows_at_its_field(owner, hook, receiver, settings):
    typed = {"url": receiver.url, "events": ["session.failed"]}
    repeated = owner.pages.post(NEW, typed)
    settings.WEBHOOK_ALLOW_HOSTS = []
    refused = owner.pages.post(NEW, typed)

    assert "already exists" in repeated.context["form"].errors["url"][0]
    assert "loopback" in refused.context["form"].errors["url"][0]
    assert f'value="{receiver.url}"' in refused.text


def test_an_edit_needs_an_event_and_keeps_a_webhook_disabled(owner, hook, receiver):
    owner.pages.post(path(hook, "/disable"))
    refused = owner.pages.post(path(hook, "/edit"), {"url": receiver.url})
    owner.pages.post(path(hook, "/edit"), {"url": receiver.url, "events": ["session.failed"]})

    assert refused.context["form"].errors == {"events": ["Choose at least one event."]}
    assert (hook.get()["enabled"], hook.get()["events"]) == (False, ["session.failed"])
    owner.pages.post(path(hook, "/enable"))
    assert hook.get()["enabled"]


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ({}, 25),
        ({"page": 2}, 2),
        ({"status": "delivered"}, 1),
        ({"is_test": "false", "page": 2}, 1),
        ({"date_to": "2001-01-01"}, 0),
        ({"session_id": "nonsense"}, 0),
    ],
)
def test_the_log_is_filtered_and_paged(owner, hook, query, count):
    hook.test()
    for _ in range(26):
        happen(owner)

    assert owner.pages.get(path(hook), query).text.count("/deliveries/") == count


def test_queries_do_not_grow(owner, hook, receiver):
    def add_webhook():
        Hook(owner, f"{receiver.url}/{uuid.uuid4()}").test()

    assert_queries_do_not_grow(owner.pages, "/dashboard/webhooks", add_webhook)
    assert_queries_do_not_grow(owner.pages, path(hook), hook.test)
