import time

import pytest
import time_machine
from rest_framework.test import APIClient

from tests.support.cast import client_for_key

NEW_SESSION = {"return_url": "https://example.com"}


@pytest.fixture(autouse=True)
def _stopped_clock():
    with time_machine.travel(time.time(), tick=False):
        yield


@pytest.mark.parametrize(
    ("route", "limit"),
    [
        ("POST auth/login", 10),
        ("GET api-keys", 100),
        ("POST sessions", 60),
        ("GET sessions", 1000),
        ("GET analytics/stats", 100),
        ("GET billing/plans", 100),
        ("GET webhooks", 100),
        ("GET branding", 50),
        ("GET admin/tenants", 1000),
        ("GET no-such-route", 1000),
    ],
)
def test_each_category_has_its_limit_whoever_calls(owner, anonymous, route, limit):
    method, path = route.split()

    for client in (owner.client, anonymous):
        assert client.generic(method, f"/api/v1/{path}")["X-RateLimit-Limit"] == str(limit)


def test_a_tenants_keys_and_tokens_share_an_allowance(owner, outsider, settings):
    settings.RATE_LIMITS = {"sessions_create": "2/m"}
    key = owner.key_client()

    answers = [c.post("/api/v1/sessions", NEW_SESSION) for c in (owner.client, key, key)]

    assert [answer.status_code for answer in answers] == [201, 201, 429]
    assert owner.client.get("/api/v1/sessions").json()["total"] == 2
    assert outsider.client.post("/api/v1/sessions", NEW_SESSION).status_code == 201


def test_failed_credentials_spend_their_addresss_allowance_and_not_the_tenants(owner, settings):
    settings.RATE_LIMITS = {"sessions_read": "2/m"}
    key = owner.create_key()
    guesser = client_for_key({**key, "api_secret": "wrong"})

    guesses = [guesser.get("/api/v1/sessions") for _ in range(3)]

    assert [guess.status_code for guess in guesses] == [401, 401, 429]
    assert int(guesses[2]["Retry-After"]) >= 1
    assert guesser.get("/api/v1/sessions", REMOTE_ADDR="192.0.2.9").status_code == 401
    assert client_for_key(key).get("/api/v1/sessions")["X-RateLimit-Remaining"] == "1"


def test_a_key_on_a_route_for_tokens_spends_nothing_of_the_tenants(owner, settings):
    key = owner.key_client()
    settings.RATE_LIMITS = {"api_keys": "1/h"}

    assert key.get("/api/v1/api-keys").status_code == 401
    assert owner.client.get("/api/v1/api-keys").status_code == 200


def test_refusals_count_against_the_caller(owner, settings):
    settings.RATE_LIMITS = {"admin": "1/m"}

    assert [owner.client.get("/api/v1/admin/tenants").status_code for _ in range(2)] == [403, 429]


def test_routes_outside_the_api_have_no_limit(db):
    assert "X-RateLimit-Limit" not in APIClient().get("/health")
