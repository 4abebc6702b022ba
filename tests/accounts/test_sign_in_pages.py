import pytest
from django.test import Client
from django.utils import timezone

from accounts.models import Tenant, User

KEYS = "/dashboard/api-keys"
HTMX = {"HX-Request": "true", "HX-Current-URL": f"http://testserver{KEYS}?page=2"}


def sign_in(client, partner, path="/login", **options):
    return client.post(path, {"email": partner.email, "password": partner.password}, **options)


def test_signing_up_signs_in(client, db):
    response = client.post("/signup", {"email": " New@Example.com ", "password": " Pass-word-1"})

    assert response.url == "/dashboard"
    assert client.get(KEYS).status_code == 200
    assert User.objects.get(email="new@example.com").check_password(" Pass-word-1")


def test_a_refused_sign_up_keeps_the_address_but_never_the_password(client, owner):
    weak = client.post("/signup", {"email": "new@example.com", "password": "only-lowercase"})
    taken = sign_in(client, owner, "/signup")

    assert list(weak.context["form"].errors) == ["password"]
    assert 'value="new@example.com"' in weak.text
    assert "only-lowercase" not in weak.text
    assert list(taken.context["form"].errors) == ["email"]


@pytest.mark.parametrize("email", ["owner@example.com", "nobody@example.com"])
@pytest.mark.parametrize("password", ["Wrong-horse-1", "short"])
def test_one_message_serves_a_wrong_address_and_a_wrong_password(client, owner, email, password):
    response = client.post("/login", {"email": email, "password": password})

    assert response.context["form"].errors == {"__all__": ["Invalid email or password."]}


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [
        (f"{KEYS}?page=2", f"{KEYS}?page=2"),
        ("https://example.org/", "/dashboard"),
        ("//example.org", "/dashboard"),
        ("/\\example.org", "/dashboard"),
        ("/\t/example.org", "/dashboard"),
        ("javascript:void(0)", "/dashboard"),
    ],
)
def test_next_stays_on_this_site(client, owner, wanted, reached):
    assert sign_in(client, owner, query_params={"next": wanted}).url == reached


def test_the_page_and_the_api_share_one_limit(client, anonymous, owner, settings):
    settings.RATE_LIMITS = {"auth": "2/d"}
    anonymous.post("/api/v1/auth/login", {})
    client.post("/login", {})

    response = sign_in(client, owner)

    assert response.status_code == 429
    assert "Too many tries" in response.text
    assert client.get(KEYS).status_code == 302


def test_only_a_post_signs_out(owner):
    assert owner.pages.get("/logout").status_code == 405
    assert owner.pages.get(KEYS).status_code == 200

    owner.pages.post("/logout")

    assert owner.pages.get(KEYS).url == f"/login?next={KEYS}"
    assert owner.pages.get(KEYS, headers=HTMX)["HX-Redirect"] == f"/login?next={KEYS}%3Fpage%3D2"


def test_a_suspended_tenant_is_told_why(client, owner):
    Tenant.objects.update(suspended_at=timezone.now())

    assert "This account is suspended" in owner.pages.get(KEYS).text
    assert "This account is suspended" in sign_in(client, owner).text
    assert client.get(KEYS).status_code == 302


def test_a_form_without_its_token_gets_a_page_and_changes_nothing(owner):
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner.user)

    response = client.post(KEYS, {"environment": "sandbox"})

    assert response.status_code == 403
    assert "reload the page" in response.text
    assert owner.client.get("/api/v1/api-keys").json() == []


@pytest.mark.parametrize("secure", [True, False])
def test_cookies_are_secure_over_https(client, owner, secure):
    cookies = sign_in(client, owner, secure=secure).cookies

    assert [bool(cookie["secure"]) for cookie in cookies.values()] == [secure, secure]
    assert all(cookie["httponly"] for cookie in cookies.values())
