import pytest
from standardwebhooks import WebhookVerificationError

from tests.jobs.threads import at_once
from tests.retention.traces import places_holding
from tests.support.cast import Partner
from tests.webhooks.hooks import WEBHOOKS, Hook, settings_for
from webhooks import examples
from webhooks.services.endpoints import MAX_WEBHOOKS

URL = "https://partner.test/hook"


def test_the_secret_is_shown_once_and_stored_encrypted(owner, outsider, hook):
    public = {name: value for name, value in hook.created.items() if name != "secret"}
    assert public.keys() == examples.WEBHOOK.keys()
    assert hook.get() == public
    assert owner.client.get(WEBHOOKS).json() == [public]
    assert outsider.client.get(WEBHOOKS).json() == []
    assert places_holding([hook.secret.removeprefix("whsec_").encode()]) == set()


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("url", "ftp://partner.test/"),
        ("url", "https://user:word@partner.test/"),
        ("url", "https://partner.test/" + "a" * 2048),
        ("url", f"https://{'a' * 64}.test/"),
        ("enabled", None),
        ("events", []),
        ("events", "session.failed"),
        ("events", ["session.started"]),
    ],
)
def test_a_bad_value_is_named(owner, hook, field, value):
    body = {**settings_for(URL), field: value}
    for response in (owner.client.post(WEBHOOKS, body), hook.put(**body)):
        assert response.status_code == 400
        assert response.json()["errors"][0]["field"].split(".")[0] == field


def test_events_are_taken_as_typed(owner):
    hook = Hook(owner, URL, events=[" Session.Failed ", "session.failed"])
    assert hook.created["events"] == ["session.failed"]


@pytest.mark.parametrize(
    "same", [" HTTPS://Partner.TEST/hook ", "https://partner.test.:443/hook", URL + "#top"]
)
def test_a_url_is_a_duplicate_in_any_spelling(owner, outsider, hook, same):
    first = Hook(owner, URL)
    assert owner.client.post(WEBHOOKS, settings_for(same)).status_code == 409
    assert hook.put(url=same).status_code == 409
    assert first.put(url=same).status_code == 200
    Hook(outsider, same)
    Hook(owner, "https://partner.test/HOOK")


def test_a_race_for_one_url_has_one_winner(transactional_db):
    owner = Partner("owner@example.com")
    answers = at_once(*[lambda: owner.client.post(WEBHOOKS, settings_for(URL)).status_code] * 6)
    assert sorted(answers) == [201, *[409] * 5]


def test_the_number_of_webhooks_is_capped(owner):
    for number in range(MAX_WEBHOOKS):
        Hook(owner, f"{URL}/{number}")
    assert owner.client.post(WEBHOOKS, settings_for(URL)).status_code == 403


def test_a_repeated_creation_answers_the_same_secret(owner):
    first, second = (
        owner.client.post(WEBHOOKS, settings_for(URL), HTTP_IDEMPOTENCY_KEY="k") for _ in range(2)
    )
    assert (second.status_code, second.json()) == (201, first.json())
    # The search decrypts stored answers, and finds it nowhere in the clear.
    assert places_holding([first.json()["secret"][6:].encode()]) == {"answers"}


def test_both_secrets_sign_during_the_overlap(clock, hook, receiver):
    new = hook.post("/rotate-secret", {"overlap_seconds": 60}).json()["secret"]
    hook.test()
    assert receiver.requests[0].verified(new) == receiver.requests[0].verified(hook.secret)
    assert hook.get()["previous_secret_expires_at"]

    clock.shift(60)
    hook.test()
    assert receiver.requests[1].verified(new)
    with pytest.raises(WebhookVerificationError):
        receiver.requests[1].verified(hook.secret)
    assert hook.get()["previous_secret_expires_at"] is None


def test_a_leaked_secret_can_be_ended_at_once(hook, receiver):
    hook.post("/rotate-secret")
    hook.post("/rotate-secret", {"overlap_seconds": 0})
    hook.test()
    assert len(receiver.requests[0].headers["webhook-signature"].split()) == 1


def test_rotation_mends_a_changed_server_key(hook, receiver, settings):
    settings.SECRET_KEY = "another key " * 5
    assert "Rotate" in hook.test()["error_message"]
    secret = hook.post("/rotate-secret").json()["secret"]
    assert hook.test()["success"]
    assert receiver.requests[0].verified(secret)


def test_the_test_event_is_marked_and_sent_once_even_when_disabled(hook, receiver):
    hook.put(enabled=False, events=["session.timeout"])
    receiver.status = 503
    result = hook.test()
    assert result.keys() == examples.TEST_RESULT.keys()
    assert (result["success"], result["status_code"]) == (False, 503)
    event = receiver.requests[0].verified(hook.secret)
    assert (event["event_type"], event["is_test"]) == ("session.timeout", True)
    assert event["data"].keys() == examples.EVENT["data"].keys()
    assert hook.statuses() == ["failed"]
