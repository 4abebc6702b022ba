import time
from uuid import uuid4

import pytest
import time_machine


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(time.time(), tick=False) as frozen:
        yield frozen


def log_in(client, address="127.0.0.1", **headers):
    """Under a new email address each time, so that no lockout gets in first."""
    body = {"email": f"{uuid4()}@example.com", "password": "wrong password"}
    return client.post("/api/v1/auth/login", body, REMOTE_ADDR=address, **headers)


def test_the_eleventh_request_in_a_minute_waits_as_long_as_it_is_told(anonymous, clock):
    allowed = [log_in(anonymous) for _ in range(10)]
    refused = log_in(anonymous)

    assert {response.status_code for response in allowed} == {401}
    assert [int(response["X-RateLimit-Remaining"]) for response in allowed] == [*range(9, -1, -1)]
    wait = int(refused["Retry-After"])
    assert refused.status_code == 429
    assert 1 <= wait <= 60
    assert refused.json() == {"detail": f"Rate limit exceeded. Please try again in {wait} seconds."}
    assert (refused["X-RateLimit-Limit"], refused["X-RateLimit-Remaining"]) == ("10", "0")
    assert int(refused["X-RateLimit-Reset"]) == int(time.time()) + wait
    clock.shift(wait - 1)
    assert log_in(anonymous).status_code == 429
    clock.shift(1)
    assert log_in(anonymous).status_code == 401


def test_the_authentication_routes_share_a_limit_that_spares_the_rest(anonymous, owner, settings):
    settings.RATE_LIMITS = {"auth": "1/m"}
    log_in(anonymous)

    assert anonymous.post("/api/v1/auth/signup", {}).status_code == 429
    assert anonymous.post("/api/v1/auth/refresh", {}).status_code == 429
    assert owner.client.get("/api/v1/api-keys").status_code == 200


@pytest.mark.parametrize(
    ("first", "second", "status"),
    [
        ("192.0.2.1", "192.0.2.2", 401),
        ("192.0.2.1", "::ffff:192.0.2.1", 429),
        ("2001:db8::1", "2001:db8::2", 429),
        ("2001:db8::1", "2001:db8:0:1::1", 401),
        ("unknown", "", 429),
    ],
)
def test_callers_are_told_apart_by_address(anonymous, settings, first, second, status):
    settings.RATE_LIMITS = {"auth": "1/m"}
    log_in(anonymous, first)

    assert log_in(anonymous, second).status_code == status


def test_limits_can_be_switched_off(anonymous, settings):
    settings.RATE_LIMITS = {}

    assert {log_in(anonymous).status_code for _ in range(12)} == {401}
