"""A phone that speaks the capture protocol, for tests that need no browser."""

import hashlib
from urllib.parse import urlsplit

from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from sessions_app.capture import sample_captures
from tests.support.waiting import wait_for

RETURN_URL = "https://partner.example/done"
# Accepted by the upload, which never decodes, and unreadable to the worker.
VIDEO = b"\x1a\x45\xdf\xa3" + bytes(range(256)) * 8
TRACE = (
    b'{"camera":"user","samples":['
    b'{"t":0,"gyro":[0,0,0],"accel":[0,9.8,0]},{"t":17,"gyro":[1,0,0],"accel":[0,9.8,0]}]}'
)


def sample_files(name):
    return tuple(sample_captures.path(name, field).read_bytes() for field in ("video", "imu"))


def create_session(client, **fields):
    response = client.post("/api/v1/sessions", {"return_url": RETURN_URL, **fields})
    assert response.status_code == 201, response.content
    return response.json()


def hashes(video, imu):
    return {
        "video_sha256": hashlib.sha256(video).hexdigest(),
        "imu_sha256": hashlib.sha256(imu).hexdigest(),
    }


class Phone:
    """Opens a new session of `partner`, an API client. `clock` is a time-machine traveller."""

    def __init__(self, partner, clock, **fields):
        self.partner = partner
        self.clock = clock
        created = create_session(partner, **fields)
        self.session_id = created["session_id"]
        self.path = urlsplit(created["session_url"]).path
        self.attempt = None

    def post(self, suffix, body=None, **options):
        return APIClient(enforce_csrf_checks=True).post(self.path + suffix, body, **options)

    def act(self, action, body=None, **options):
        return self.post(f"/attempts/{self.attempt['attempt_id']}/{action}", body, **options)

    def start(self, headers=None, **body):
        response = self.post("/attempts", {"consent": True, **body}, headers=headers)
        if response.status_code == 201:
            self.attempt = response.json()
        return response

    def follow_challenge(self):
        self.clock.shift(self.attempt["duration_ms"] / 1000)

    def seal(self, video=VIDEO, imu=TRACE):
        return self.act("seal", hashes(video, imu))

    def upload(self, video=VIDEO, imu=TRACE):
        files = {"video": SimpleUploadedFile("v", video), "imu": SimpleUploadedFile("i", imu)}
        return self.act("capture", files, format="multipart")

    def record(self, video=VIDEO, imu=TRACE, **body):
        """Everything up to the upload."""
        assert self.start(**body).status_code == 201
        self.follow_challenge()
        sealed = self.seal(video, imu)
        assert sealed.status_code == 204, sealed.content

    def send(self, video=VIDEO, imu=TRACE, **body):
        self.record(video, imu, **body)
        return self.upload(video, imu)

    def send_sample(self, name):
        assert self.send(*sample_files(name), sample=name).status_code == 202
        return self.wait()

    def status(self):
        return APIClient().get(f"{self.path}/status").json()

    def wait(self):
        wait_for(lambda: self.status()["state"] != "analyzing")
        return self.status()

    def read(self, suffix=""):
        """What the partner sees."""
        return self.partner.get(f"/api/v1/sessions/{self.session_id}{suffix}")

    def outcomes(self):
        return [(row["outcome"], row["cause"]) for row in self.read().json()["attempts"]]
