"""A partner who calls a real server's API."""

import base64
import json
from email.utils import parsedate_to_datetime

from django_otp.oath import hotp

from tests.support.waiting import wait_for

EMAIL, MASTER, PASSWORD = "owner@example.com", "master@example.net", "Correct-horse-1"


class Caller:
    def __init__(self, server, headers=None):
        self.server, self.headers = server, headers or {}

    def request(self, method, path, **options):
        url = f"{self.server.url}/api/v1{path}"
        return self.server.http.request(method, url, headers=self.headers, timeout=60, **options)

    def call(self, method, path, body=None, **options):
        response = self.request(method, path, json=body, **options)
        assert response.ok, (method, path, response.status_code, response.text)
        return self.without_origin(response) if response.content else None

    def without_origin(self, response):
        """The port differs from one start to the next."""
        return json.loads(response.text.replace(self.server.url, ""))

    def get(self, path):
        return self.call("GET", path)

    def post(self, path, **body):
        return self.call("POST", path, body)

    def put(self, path, **body):
        return self.call("PUT", path, body)

    def log_in(self, email, **more):
        token = self.post("/auth/login", email=email, password=PASSWORD, **more)["access_token"]
        return Caller(self.server, {"Authorization": f"Bearer {token}"})

    def totp_code(self, secret):
        """By the server's clock."""
        now = parsedate_to_datetime(self.request("GET", "/proofs/keys").headers["Date"])
        return f"{hotp(base64.b32decode(secret), int(now.timestamp()) // 30):06}"

    def ended(self, session_id):
        path = f"/sessions/{session_id}"
        wait_for(lambda: self.get(path)["status"] != "pending", interval=0.3)
        return self.get(path)
