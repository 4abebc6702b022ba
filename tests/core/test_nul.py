"""PostgreSQL refuses a NUL in any text, even one that is only compared."""

import pytest
from django.test import Client

from sessions_app.live.credentials import Credential
from sessions_app.live.refusals import Refused

# A quoted cookie may spell any character in octal.
COOKIE = 'veraproof_session="abcdefgh\\000"'


def test_such_a_cookie_signs_nobody_in(db):
    answer = Client(HTTP_COOKIE=COOKIE).get("/dashboard")

    assert (answer.status_code, answer["Location"]) == (302, "/login?next=/dashboard")


def test_such_a_cookie_opens_no_socket(db):
    headers = {"cookie": COOKIE, "host": "localhost", "origin": "http://localhost"}
    raw = [(name.encode(), value.encode()) for name, value in headers.items()]

    with pytest.raises(Refused) as refused:
        Credential({"query": {}, "scheme": "ws", "headers": raw}).holder()
    assert refused.value.code == 4401


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("accounts/user/?role__exact=a%00", 400),
        ("core/feed/a%00/change/", 302),
        ("core/feed/a_00/change/", 302),
        ("accounts/user/?q=a%00", 200),
    ],
)
def test_the_staff_admin_looks_for_no_such_text(path, status, master):
    assert master.pages.get(f"/admin/{path}").status_code == status
