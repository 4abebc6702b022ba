"""A real server, and a session on it to listen to."""

import json
import time
import uuid

import jwt
import pytest
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from tests.sessions.phone import RETURN_URL
from tests.support.server import Server

SECRET_KEY = "a-key-that-lets-these-tests-sign-short-lived-tokens"

PATIENCE = 60


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("live")) as process:
        yield process.migrated().start(
            VERAPROOF_SECRET_KEY=SECRET_KEY, VERAPROOF_RATE_LIMITS="auth=1000/m"
        )
        assert "Traceback" not in process.output


class Watched:
    """A new account with a sandbox session."""

    def __init__(self, server):
        self.server = server
        bearer = server.sign_up(f"{uuid.uuid4().hex}@example.com")
        self.token = bearer["Authorization"].split()[1]
        self.key = server.create_key(bearer)
        body = {"return_url": RETURN_URL}
        self.session = server.post("/api/v1/sessions", json=body, headers=self.key).json()
        self.path = f"/sessions/{self.session['session_id']}"
        self.link = self.session["session_url"].removeprefix(server.url)

    def listen(self, token=None, path=None):
        query = f"token={self.token if token is None else token}"
        url = f"ws://127.0.0.1:{self.server.port}/ws{path or self.path}?{query}"
        return connect(url, proxy=None)

    def token_lasting(self, seconds):
        claims = jwt.decode(self.token, SECRET_KEY, ["HS256"])
        return jwt.encode(claims | {"exp": int(time.time()) + seconds}, SECRET_KEY)

    def start(self, **body):
        attempt = self.server.post(f"{self.link}/attempts", json={"consent": True, **body}).json()
        self.attempt = f"{self.link}/attempts/{attempt['attempt_id']}"
        return attempt

    def read(self):
        return self.server.get(f"/api/v1{self.path}", headers=self.key).json()


@pytest.fixture
def watched(server):
    return Watched(server)


def receive(socket, timeout=PATIENCE):
    return json.loads(socket.recv(timeout))


def close_code(socket):
    with pytest.raises(ConnectionClosed) as closed:
        socket.recv(PATIENCE)
    return closed.value.rcvd.code
