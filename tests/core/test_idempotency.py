import re
import uuid
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
import time_machine
from django.db import connection
from django.urls import get_resolver
from django.utils import timezone
from rest_framework.test import APIClient

from core.idempotency.decorators import (
    is_idempotent,
)
from core.idempotency.models import KeyedRequest
from core.idempotency.tasks import forget_expired
from tests.routes.areas import declared_routes
from tests.support.cast import PASSWORD, Partner

BODY = {"return_url": "https://example.com", "metadata": {"order": "1"}}
KEY = {"Idempotency-Key": "order-1"}


def create(client, body=BODY, headers=KEY):
    return client.post("/api/v1/sessions", body, headers=headers)


def total(partner):
    return partner.client.get("/api/v1/sessions").json()["total"]


def test_the_same_request_gets_the_same_answer(owner):
    first, second = create(owner.client), create(owner.client, dict(reversed(BODY.items())))

    assert (first.status_code, second.status_code) == (201, 201)
    assert second.content == first.content
    assert (first.get("Idempotent-Replayed"), second["Idempotent-Replayed"]) == (None, "true")
    assert total(owner) == 1


def test_another_body_is_refused(owner):
    create(owner.client)

    refused = create(owner.client, {"return_url": "https://example.org"})

    assert refused.status_code == 400
    assert refused.json()["errors"][0]["field"] == "Idempotency-Key"
    assert total(owner) == 1
    assert create(owner.client)["Idempotent-Replayed"] == "true"


def test_a_key_belongs_to_one_tenant_environment_and_route(owner, outsider, anonymous):
    clients = (owner.client, owner.key_client("sandbox"), outsider.client)

    assert len({create(client).json()["session_id"] for client in clients}) == 3
    assert create(anonymous).status_code == 401
    new_key = owner.client.post("/api/v1/api-keys", {"environment": "sandbox"}, headers=KEY)
    assert new_key.status_code == 201


def test_an_invalid_or_limited_request_leaves_its_key_free(owner, settings):
    settings.RATE_LIMITS = {"sessions_create": "1/d"}
    assert create(owner.client, {}).status_code == 400
    assert create(owner.client).status_code == 429
    settings.RATE_LIMITS = {}

    assert create(owner.client).status_code == 201


@pytest.mark.parametrize("key", ["k" * 256, "clé"])
def test_an_unusable_key_is_refused(owner, key):
    assert create(owner.client, headers={"Idempotency-Key": key}).status_code == 400
    assert total(owner) == 0


def test_signing_up_is_replayed_and_stores_no_secret_in_the_clear(anonymous):
    body = {"email": "new@example.com", "password": PASSWORD}

    first, second = (anonymous.post("/api/v1/auth/signup", body, headers=KEY) for _ in range(2))

    assert (second.status_code, second.content) == (201, first.content)
    stored = str(KeyedRequest.objects.values().get())
    for secret in (first.json()["access_token"], "access_token", PASSWORD, "order-1"):
        assert secret not in stored


def test_an_answer_is_forgotten_after_a_day(owner):
    key = owner.key_client()
    create(key)
    create(key, headers={"Idempotency-Key": "never sent again"})

    with time_machine.travel(timezone.now() + timedelta(hours=23, minutes=59)) as clock:
        assert "Idempotent-Replayed" in create(key)
        clock.shift(timedelta(minutes=2))
        assert "Idempotent-Replayed" not in create(key)
        forget_expired()

    assert KeyedRequest.objects.count() == 1


def test_concurrent_duplicates_create_one_session(transactional_db):
    owner = Partner("owner@example.com")
    headers = {**KEY, "Authorization": f"Bearer {owner.tokens['access_token']}"}

    def send(_):
        try:
            return create(APIClient(), headers=headers).json()["session_id"]
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(send, range(8)))) == 1
    assert total(owner) == 1


def test_every_post_takes_a_key_unless_repeating_it_is_harmless():
    harmless = {"auth/login", "auth/refresh", "billing/stripe/events", "branding/reset"}
    harmless |= {"admin/tenants/{tenant_id}/suspend", "admin/tenants/{tenant_id}/restore"}
    # These count wrong guesses, and their answers hold credentials that must never be stored.
    harmless |= {"users/me/password", "users/me/totp", "users/me/totp/recovery-codes"}
    harmless |= {"users/me/totp/confirm", "users/me/totp/disable"}
    harmless |= {"auth/logout", "users/me/devices/revoke-others", "rules/dry-run"}
    without = set()
    for route in declared_routes():
        if route.startswith("POST /api/v1/"):
            url = re.sub(r"\{\w+\}", str(uuid.uuid4()), route.split()[1])
            view = get_resolver().resolve(url).func
            if not is_idempotent(
                getattr(view.cls, getattr(view, "actions", {}).get("post", "post"))
            ):
                without.add(route.removeprefix("POST /api/v1/"))

    assert without <= harmless
