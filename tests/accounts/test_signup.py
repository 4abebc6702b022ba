import threading
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from rest_framework.test import APIClient

from accounts.models import Tenant, User
from accounts.services import demo_tenant
from tests.support.cast import PASSWORD


def sign_up(client, email="new@example.com", password=PASSWORD, **extra):
    return client.post("/api/v1/auth/signup", {"email": email, "password": password, **extra})


def test_signup_makes_an_admin_who_is_logged_in(anonymous):
    response = sign_up(anonymous, email="  New@Example.COM ")

    assert response.status_code == 201
    assert response["Cache-Control"] == "no-store"
    body = response.json()
    assert set(body) == {"access_token", "refresh_token", "token_type", "user"}
    assert body["token_type"] == "Bearer"
    assert (body["user"]["email"], body["user"]["role"]) == ("new@example.com", "Admin")
    assert uuid.UUID(body["user"]["user_id"]).version == 4
    assert uuid.UUID(body["user"]["tenant_id"]).version == 4
    bearer = {"Authorization": f"Bearer {body['access_token']}"}
    assert anonymous.get("/api/v1/api-keys", headers=bearer).status_code == 200


def test_nobody_chooses_their_own_role_or_tenant(anonymous, owner):
    user = sign_up(anonymous, role="Master_Admin", tenant_id=str(owner.tenant.pk)).json()["user"]

    assert user["role"] == "Admin"
    assert user["tenant_id"] != str(owner.tenant.pk)


@pytest.mark.parametrize(
    "email", ["owner@example.com", "OWNER@Example.com", " owner@example.com\n"]
)
def test_a_taken_address_is_a_conflict_and_leaves_no_tenant_behind(anonymous, owner, email):
    response = sign_up(anonymous, email=email)

    assert response.status_code == 409
    assert "already exists" in response.json()["detail"]
    assert Tenant.objects.count() == 1


def test_of_simultaneous_signups_with_one_address_one_wins(transactional_db):
    together = threading.Barrier(6)

    def race(_):
        together.wait()
        try:
            return sign_up(APIClient()).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert sorted(pool.map(race, range(6))) == [201] + [409] * 5
    assert (User.objects.count(), Tenant.objects.count()) == (1, 1)


@pytest.mark.parametrize(
    ("password", "cause"),
    [
        ("Short-1", "8 to 128"),
        ("Aa1-" + "x" * 125, "8 to 128"),
        ("no-capitals-1", "an uppercase letter"),
        ("NO-SMALL-LETTERS-1", "a lowercase letter"),
        ("No-numbers-here", "a number"),
        ("No special 1", "a special character"),
        (12345678, "string"),
    ],
)
def test_a_weak_password_is_told_what_it_lacks(anonymous, password, cause):
    response = sign_up(anonymous, password=password)

    assert response.status_code == 400
    (error,) = response.json()["errors"]
    assert error["field"] == "password"
    assert cause in error["message"]


@pytest.mark.parametrize("password", ["Eight-18", "Aa1-" + "x" * 124, "Пароль-2024"])
def test_passwords_at_the_limits_and_in_any_script_are_accepted(anonymous, password):
    assert sign_up(anonymous, password=password).status_code == 201


@pytest.mark.parametrize(
    "email", ["", "plain", "a@", "a b@example.com", "a" * 243 + "@example.com", None, ["a@b.co"]]
)
def test_a_bad_address_is_refused(anonymous, email):
    response = sign_up(anonymous, email=email)

    assert response.status_code == 400
    assert [error["field"] for error in response.json()["errors"]] == ["email"]


def test_there_is_one_demo_tenant_and_it_is_nobodys(owner):
    assert demo_tenant() == demo_tenant() != owner.tenant
    assert not demo_tenant().users.exists()
