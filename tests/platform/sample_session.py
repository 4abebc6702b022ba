"""A sandbox session on a real server, finished with a sample capture over HTTP."""

import time

from tests.sessions.phone import RETURN_URL, hashes
from tests.support.waiting import wait_for


class SampleSession:
    def __init__(self, server):
        self.server = server
        self.key = server.create_key(server.sign_up())
        body = {"return_url": RETURN_URL}
        created = server.post("/api/v1/sessions", json=body, headers=self.key).json()
        self.link = created["session_url"].removeprefix(server.url)
        self.path = f"/api/v1/sessions/{created['session_id']}"

    def upload(self, name):
        server = self.server
        body = {"consent": True, "sample": name}
        attempt = server.post(f"{self.link}/attempts", json=body).json()
        files = {
            field: server.get(f"{self.link}/samples/{name}/{field}").content
            for field in ("video", "imu")
        }
        time.sleep(attempt["duration_ms"] / 1000)
        path = f"{self.link}/attempts/{attempt['attempt_id']}"
        assert server.post(f"{path}/seal", json=hashes(**files)).status_code == 204
        assert server.post(f"{path}/capture", files=files).status_code == 202

    def read(self, suffix=""):
        return self.server.get(self.path + suffix, headers=self.key).json()

    def wait(self):
        wait_for(lambda: self.read()["state"] != "analyzing", interval=0.2)
        return self.read()
