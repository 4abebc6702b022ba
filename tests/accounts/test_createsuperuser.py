import pytest
from django.core.management import CommandError, call_command

from accounts.models import Role, User
from tests.support.cast import PASSWORD

pytestmark = pytest.mark.django_db(transaction=True)


def create(monkeypatch, email, password):
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", password)
    call_command("createsuperuser", "--noinput", "--email", email)


def test_it_makes_a_master_admin_who_can_log_in(monkeypatch, anonymous):
    create(monkeypatch, " Root@Example.com", PASSWORD)

    body = {"email": "root@example.com", "password": PASSWORD}
    assert anonymous.post("/api/v1/auth/login", body).json()["user"]["role"] == "Master_Admin"


@pytest.mark.parametrize(
    ("email", "password", "cause"),
    [
        ("root@example.com", "weak", "password: Must be 8 to 128"),
        ("root@example.com", "", "DJANGO_SUPERUSER_PASSWORD"),
        ("root", PASSWORD, "email: Must be an email address"),
        ("OWNER@example.com", PASSWORD, "already exists"),
    ],
)
def test_it_refuses_what_signup_refuses(monkeypatch, owner, email, password, cause):
    with pytest.raises(CommandError, match=cause):
        create(monkeypatch, email, password)

    assert not User.objects.filter(role=Role.MASTER_ADMIN).exists()
