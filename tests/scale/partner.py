"""A partner and its customer, who reach whichever web process a test names."""

import json
import time
import uuid
from urllib.parse import urlsplit

import requests
from websockets.sync.client import connect

from tests.sessions.phone import RETURN_URL, hashes


def call(web, method, path, **options):
    with requests.Session() as http:
        http.trust_env = False
        return http.request(method, web.url + path, timeout=60, **options)


def receive_until(socket, is_wanted, timeout=60):
    while not is_wanted(message := json.loads(socket.recv(timeout))):
        pass
    return message


class Partner:
    def __init__(self, web):
        body = {"email": f"{uuid.uuid4().hex}@example.com", "password": "Correct-horse-1"}
        self.token = call(web, "POST", "/api/v1/auth/signup", json=body).json()["access_token"]
        self.headers = {"Authorization": f"Bearer {self.token}"}

    def api(self, web, method, path, **options):
        return call(web, method, f"/api/v1{path}", **{"headers": self.headers} | options)

    def add_webhook(self, web, url):
        body = {"url": url, "enabled": True, "events": ["session.completed", "session.cancelled"]}
        response = self.api(web, "POST", "/webhooks", json=body)
        assert response.status_code == 201, response.text
        return response.json()

    def create_session(self, web):
        """A sandbox session's id and the path of its link."""
        key = self.api(web, "POST", "/api-keys", json={"environment": "sandbox"}).json()
        headers = {"X-API-Key": key["api_key"], "X-API-Secret": key["api_secret"]}
        body = {"return_url": RETURN_URL}
        session = self.api(web, "POST", "/sessions", json=body, headers=headers).json()
        return session["session_id"], urlsplit(session["session_url"]).path

    def watch(self, web, session_id):
        address = f"ws://127.0.0.1:{web.port}/ws/sessions/{session_id}?token={self.token}"
        return connect(address, proxy=None, open_timeout=60)


def start_attempt(web, link):
    return call(web, "POST", f"{link}/attempts", json={"consent": True, "sample": "genuine"}).json()


def upload_sample(web, link):
    attempt = start_attempt(web, link)
    files = {
        field: call(web, "GET", f"{link}/samples/genuine/{field}").content
        for field in ("video", "imu")
    }
    time.sleep(attempt["duration_ms"] / 1000)
    path = f"{link}/attempts/{attempt['attempt_id']}"
    assert call(web, "POST", f"{path}/seal", json=hashes(**files)).status_code == 204
    assert call(web, "POST", f"{path}/capture", files=files).status_code == 202
    return files
