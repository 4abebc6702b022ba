"""/ws/dashboard, and the credentials of both sockets, on a real server."""

import json
import sqlite3
import uuid
from contextlib import closing

import pytest
import requests
from websockets.sync.client import connect

from tests.sessions.phone import RETURN_URL
from tests.sessions.sockets import Watched, close_code, receive, server, watched
from tests.support.cast import PASSWORD

__all__ = ["server", "watched"]


def listen(watched, query="", headers=None, path="/dashboard", origin=None):
    url = f"ws://127.0.0.1:{watched.server.port}/ws{path}?{query}"
    return connect(url, proxy=None, additional_headers=headers, origin=origin)


def create(watched, headers=None):
    headers = headers or {"Authorization": f"Bearer {watched.token}"}
    body = {"return_url": RETURN_URL}
    return watched.server.post("/api/v1/sessions", json=body, headers=headers).json()["session_id"]


def sql(watched, statement, *values):
    path = watched.server.data_dir / "veraproof.sqlite3"
    with closing(sqlite3.connect(path)) as database, database:
        tenant = uuid.UUID(watched.session["tenant_id"]).hex
        return database.execute(f"{statement} WHERE tenant_id = ?", [*values, tenant]).fetchall()


def test_a_client_resumes_where_it_left_off(server, watched):
    with listen(watched, f"token={watched.token}") as socket:
        assert receive(socket) == {"type": "stream.ready", "sequence": 1}
        Watched(server)
        session_id = create(watched)
        created = receive(socket, timeout=5)  # Sooner than the periodic check would send it.
    assert (created["sequence"], created["session_id"]) == (2, session_id)
    assert (created["event"], created["environment"]) == ("created", "production")

    watched.start()
    server.post(f"{watched.link}/cancel")
    with listen(watched, f"token={watched.token}&after=2") as socket:
        assert receive(socket) == {"type": "stream.ready", "sequence": 2}
        missed = [receive(socket) for _ in range(3)]
    assert [(each["sequence"], each["event"], each["status"]) for each in missed] == [
        (3, "attempt_started", "pending"),
        (4, "attempt_ended", "pending"),
        (5, "ended", "cancelled"),
    ]


def test_a_long_backlog_arrives_whole(server, watched):
    with closing(sqlite3.connect(server.data_dir / "veraproof.sqlite3")) as database, database:
        copy = (
            "INSERT INTO core_feedentry (feed, body, at) "
            "SELECT feed, body, at FROM core_feedentry WHERE feed = ?"
        )
        for _ in range(10):
            database.execute(copy, [f"tenant.{watched.session['tenant_id']}"])
    with listen(watched, f"token={watched.token}&after=0") as socket:
        assert [receive(socket, 8)["sequence"] for _ in range(1025)] == list(range(1025))


def test_a_sandbox_key_sees_only_the_sandbox(watched):
    with listen(watched, headers=watched.key) as socket:
        receive(socket)
        production, sandbox = create(watched), create(watched, watched.key)
        update = receive(socket)
    assert (update["session_id"], update["sequence"]) == (sandbox, 2)
    with listen(watched, headers=watched.key, path=f"/sessions/{production}") as socket:
        assert close_code(socket) == 4404


def test_refusals(watched):
    for code, query, headers in [
        (4401, "", None),
        (4401, "", {**watched.key, "X-API-Secret": "wrong"}),
        (4401, f"token={watched.token}", watched.key),
        (4400, "after=-1", watched.key),
        (4410, "after=99", watched.key),
    ]:
        with listen(watched, query, headers) as socket:
            assert close_code(socket) == code


@pytest.mark.parametrize(
    ("code", "change", "value"),
    [
        (4401, "revoked_at", "2020-01-01 00:00:00"),
        (4401, "expires_at", "2020-01-01 00:00:00"),
        (4403, "scopes", json.dumps(["sessions:write"])),
    ],
)
def test_both_sockets_close_when_their_key_may_no_longer_read(server, watched, code, change, value):
    with (
        listen(watched, headers=watched.key) as dashboard,
        listen(watched, headers=watched.key, path=watched.path) as session,
    ):
        receive(dashboard), receive(session)
        sql(watched, f"UPDATE accounts_apikey SET {change} = ?", value)
        server.post(f"{watched.link}/cancel")
        assert (close_code(dashboard), close_code(session)) == (code, code)


def test_the_socket_closes_when_its_user_is_removed(server, watched):
    with listen(watched, f"token={watched.token}") as socket:
        receive(socket)
        sql(watched, "UPDATE accounts_user SET is_active = 0")
        server.post(f"{watched.link}/cancel")
        assert close_code(socket) == 4401


def test_the_cookie_counts_from_our_own_pages_until_signing_out(server, watched):
    [(email,)] = sql(watched, "SELECT email FROM accounts_user")
    with requests.Session() as browser:
        browser.trust_env = False

        def submit(path, **fields):
            fields["csrfmiddlewaretoken"] = browser.cookies["veraproof_csrf"]
            assert browser.post(server.url + path, fields, allow_redirects=False).is_redirect

        browser.get(f"{server.url}/login")
        submit("/login", email=email, password=PASSWORD)
        cookie = {"Cookie": f"veraproof_session={browser.cookies['veraproof_session']}"}
        for origin in (None, "null", "https://example.org", "http://127.0.0.1:1"):
            with listen(watched, headers=cookie, origin=origin) as socket:
                assert close_code(socket) == 4403
        with listen(watched, headers=cookie, origin=f"http://127.0.0.1:{server.port}") as socket:
            assert receive(socket)["type"] == "stream.ready"
            submit("/logout")
            server.post(f"{watched.link}/cancel")
            assert close_code(socket) == 4401
