import re
import uuid
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest
import time_machine
from django.db import connection
from django_scopes import ScopeError

from accounts.models import ApiKey
from tests.retention.traces import places_holding
from tests.support.cast import client_for_key

KEYS = "/api/v1/api-keys"


def use(key):
    return client_for_key(key).get("/api/v1/sessions")


def usage(owner, key):
    return owner.client.get(f"{KEYS}/{key['key_id']}/usage").json()


def test_a_new_key_is_shown_once_and_then_masked(owner):
    key = owner.create_key(" Production ")

    assert uuid.UUID(key["api_key"]).version == 4
    assert len(key["api_secret"]) >= 32
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", key["created_at"])
    assert owner.client.get(KEYS).json() == [
        {
            "key_id": key["key_id"],
            "api_key": "********-****-****-****-********" + key["api_key"][-4:],
            "environment": "production",
            "name": "",
            "scopes": ["sessions:read", "sessions:write", "faces:read", "evidence:write"],
            "expires_at": None,
            "rate_limit": None,
            "created_by": str(owner.user.pk),
            "created_at": key["created_at"],
            "last_used_at": None,
            "total_calls": 0,
            "revoked_at": None,
        }
    ]


def test_neither_secret_nor_password_is_stored(owner):
    key = owner.create_key()

    assert "accounts_apikey" in places_holding([key["api_key"][-12:].encode()])
    assert places_holding([key["api_secret"][-20:].encode(), owner.password.encode()]) == set()


@pytest.mark.parametrize("body", [{}, {"environment": "live"}, {"environment": ["sandbox"]}])
def test_the_environment_must_be_one_of_the_two(owner, body):
    response = owner.client.post(KEYS, body)

    assert response.status_code == 400
    assert [error["field"] for error in response.json()["errors"]] == ["environment"]


def test_a_key_works_only_with_its_own_secret(owner):
    key, other = owner.create_key(), owner.create_key()

    assert use(key).status_code == 200
    assert use({**key, "api_key": f" {key['api_key'].upper()} "}).status_code == 200
    for secret in (other["api_secret"], "", "é"):
        assert use({**key, "api_secret": secret}).status_code == 401
    for name in (key["key_id"], "not-a-uuid", ""):
        assert use({**key, "api_key": name}).status_code == 401
    assert usage(owner, key)["total_calls"] == 2


def test_a_token_and_a_key_together_are_refused(owner):
    key = owner.create_key()
    headers = {"X-API-Key": key["api_key"], "X-API-Secret": key["api_secret"]}

    response = owner.client.get("/api/v1/sessions", headers=headers)

    assert response.status_code == 401
    assert "not both" in response.json()["detail"]


def test_a_revoked_key_stops_working_and_stays_in_the_list(owner):
    key = owner.create_key()

    assert owner.client.delete(f"{KEYS}/{key['key_id'].upper()}").status_code == 204
    assert use(key).status_code == 401
    (listed,) = owner.client.get(KEYS).json()
    assert listed["revoked_at"] >= listed["created_at"]
    assert owner.client.delete(f"{KEYS}/{key['key_id']}").status_code == 204
    assert owner.client.get(KEYS).json() == [listed]


def test_an_outsider_neither_sees_nor_revokes_a_key(owner, outsider):
    key = owner.create_key()

    assert outsider.client.get(KEYS).json() == []
    assert outsider.client.delete(f"{KEYS}/{key['key_id']}").status_code == 403
    assert use(key).status_code == 200


@pytest.mark.parametrize("key_id", [uuid.UUID(int=1), "nonsense"], ids=str)
def test_an_unknown_key_is_not_found(owner, key_id):
    assert owner.client.delete(f"{KEYS}/{key_id}").status_code == 404
    assert owner.client.get(f"{KEYS}/{key_id}/usage").json() == {"detail": "Resource not found"}


def test_only_a_tenants_own_active_keys_count_towards_its_cap(owner, outsider, settings):
    settings.MAX_ACTIVE_API_KEYS = 2
    outsider.create_key()
    first, _ = owner.create_key(), owner.create_key()

    refused = owner.client.post(KEYS, {"environment": "sandbox"})

    assert refused.status_code == 403
    assert "2 active API keys" in refused.json()["detail"]
    owner.client.delete(f"{KEYS}/{first['key_id']}")
    assert owner.client.post(KEYS, {"environment": "sandbox"}).status_code == 201


@pytest.mark.parametrize(
    ("today", "expected"),
    [((4, 1), (1, 3, 1)), ((4, 5), (0, 3, 1)), ((4, 6), (0, 0, 1)), ((5, 1), (0, 0, 0))],
)
def test_usage_follows_the_calendar(owner, today, expected):
    key = owner.create_key()
    # A Sunday, the Monday after it twice, and the Wednesday on which April begins.
    for moment in ((3, 29, 23, 59), (3, 30, 0, 0), (3, 30, 9, 0), (4, 1, 0, 0)):
        with time_machine.travel(datetime(2026, *moment, tzinfo=UTC), tick=False):
            use(key)

    with time_machine.travel(datetime(2026, *today, 12, tzinfo=UTC)):
        owner.log_in()
        assert usage(owner, key) == {
            "key_id": key["key_id"],
            "total_calls": 4,
            "calls_today": expected[0],
            "calls_this_week": expected[1],
            "calls_this_month": expected[2],
            "last_used_at": "2026-04-01T00:00:00.000Z",
        }


def test_simultaneous_calls_are_all_counted(transactional_db, owner):
    key = owner.create_key()

    def call(_):
        try:
            return use(key).status_code
        finally:
            connection.close()

    with time_machine.travel(datetime.now(UTC), tick=False), ThreadPoolExecutor(6) as pool:
        assert set(pool.map(call, range(24))) == {200}
        counted = usage(owner, key)
    assert (counted["total_calls"], counted["calls_today"]) == (24, 24)


def test_a_tenants_scope_ends_with_its_request(owner):
    owner.client.get(KEYS)

    with pytest.raises(ScopeError):
        ApiKey.objects.count()
