from datetime import timedelta

import jwt
import pytest
import time_machine
from django.contrib.auth.hashers import MD5PasswordHasher
from django.utils import timezone

from tests.support.cast import PASSWORD


def log_in(client, email, password=PASSWORD):
    return client.post("/api/v1/auth/login", {"email": email, "password": password})


def refresh(client, token):
    return client.post("/api/v1/auth/refresh", {"refresh_token": token})


def call_with(client, token):
    return client.get("/api/v1/api-keys", headers={"Authorization": f"Bearer {token}"})


def after(**span):
    return time_machine.travel(timezone.now() + timedelta(**span))


@pytest.mark.parametrize("email", ["owner@example.com", " OWNER@example.Com\t"])
def test_login_ignores_case_and_spaces_in_the_address(anonymous, owner, email):
    body = log_in(anonymous, email).json()

    assert body["user"] == {
        "user_id": str(owner.user.pk),
        "tenant_id": str(owner.tenant.pk),
        "email": "owner@example.com",
        "role": "Admin",
    }
    assert call_with(anonymous, body["access_token"]).status_code == 200


def test_an_accent_matches_however_the_keyboard_composed_it(anonymous):
    anonymous.post("/api/v1/auth/signup", {"email": "a@example.com", "password": "Caf\u00e9-1234"})

    assert log_in(anonymous, "a@example.com", "Cafe\u0301-1234").status_code == 200


class CountingHasher(MD5PasswordHasher):
    calls = 0

    def encode(self, password, salt):
        CountingHasher.calls += 1
        return super().encode(password, salt)


def test_an_unknown_address_gets_the_same_answer_after_the_same_work(anonymous, owner, settings):
    settings.PASSWORD_HASHERS = [f"{__name__}.CountingHasher"]
    outcomes = []
    for email in (owner.email, "nobody@example.com"):
        CountingHasher.calls = 0
        response = log_in(anonymous, email, "wrong password")
        outcomes.append((response.status_code, response.json(), CountingHasher.calls))

    assert outcomes == [(401, {"detail": "Invalid email or password."}, 1)] * 2


def test_missing_fields_are_each_named(anonymous):
    response = anonymous.post("/api/v1/auth/login", {})

    assert response.status_code == 400
    assert [error["field"] for error in response.json()["errors"]] == ["email", "password"]


def test_a_stale_token_does_not_get_in_the_way_of_logging_in(anonymous, owner):
    anonymous.credentials(HTTP_AUTHORIZATION="Bearer stale")

    assert log_in(anonymous, owner.email).status_code == 200


def test_an_access_token_lasts_an_hour(owner):
    with after(minutes=59):
        assert owner.client.get("/api/v1/api-keys").status_code == 200
    with after(minutes=61):
        response = owner.client.get("/api/v1/api-keys")

    assert response.status_code == 401
    assert response.json() == {"detail": "Invalid or expired authentication token"}
    assert response["WWW-Authenticate"] == "Bearer"


def test_a_refresh_token_lasts_thirty_days_and_gives_a_new_pair(anonymous, owner):
    with after(days=29):
        renewed = refresh(anonymous, owner.tokens["refresh_token"]).json()
        assert set(renewed) == {"access_token", "refresh_token", "token_type"}
        assert call_with(anonymous, renewed["access_token"]).status_code == 200
    with after(days=30, minutes=1):
        assert refresh(anonymous, owner.tokens["refresh_token"]).status_code == 401
        assert refresh(anonymous, renewed["refresh_token"]).status_code == 200


def test_one_kind_of_token_does_not_pass_for_the_other(anonymous, owner):
    assert refresh(anonymous, owner.tokens["access_token"]).status_code == 401
    assert call_with(anonymous, owner.tokens["refresh_token"]).status_code == 401


def test_a_token_that_this_server_did_not_sign_is_refused(anonymous, owner):
    claims = jwt.decode(owner.tokens["access_token"], options={"verify_signature": False})

    for token in (jwt.encode(claims, "k" * 32), jwt.encode(claims, None, "none"), "", "é.b.c"):
        assert call_with(anonymous, token).status_code == 401


@pytest.mark.parametrize("change", ["password", "deactivation", "deletion"])
def test_tokens_end_with_the_account_or_its_password(anonymous, owner, change):
    if change == "password":
        owner.user.set_password("Another-horse-2")
    owner.user.is_active = change != "deactivation"
    owner.user.save()
    if change == "deletion":
        owner.user.delete()

    assert call_with(anonymous, owner.tokens["access_token"]).status_code == 401
    assert refresh(anonymous, owner.tokens["refresh_token"]).status_code == 401
    assert log_in(anonymous, owner.email).status_code == 401
