"""A customer's phone, making over HTTP the requests that the capture page makes."""

import hashlib
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

import requests

TIMEOUT_SECONDS = 60


class UnexpectedAnswer(Exception):
    def __init__(self, response: requests.Response) -> None:
        super().__init__(f"{response.status_code}: {response.text[:200]}")
        self.response = response


def direct_session() -> requests.Session:
    http = requests.Session()
    http.trust_env = False  # No proxy may take loopback traffic elsewhere.
    return http


def checked(response: requests.Response) -> Any:
    """The JSON body, if there is one."""
    if not response.ok:
        raise UnexpectedAnswer(response)
    return response.json() if response.content else None


@dataclass(frozen=True)
class Recording:
    video: bytes
    imu: bytes

    @classmethod
    def read(cls, video: Path, imu: Path) -> Self:
        return cls(video.read_bytes(), imu.read_bytes())


class Phone:
    """Each step is one request. It raises `UnexpectedAnswer` or a `requests` error, and every
    step but `start` may be repeated. `web_url` may be changed between steps."""

    def __init__(self, web_url: str, session_url: str) -> None:
        self.web_url = web_url
        self.secret = urlsplit(session_url).path.rpartition("/")[2]
        self.challenge: dict[str, Any] = {}
        self._challenge_ends = 0.0
        self._http = direct_session()

    def open_page(self) -> None:
        response = self._http.get(f"{self.web_url}/verify/{self.secret}", timeout=TIMEOUT_SECONDS)
        if not response.ok:
            raise UnexpectedAnswer(response)

    def start(self, sample: str | None = None) -> dict[str, Any]:
        self.challenge = self._post("attempts", json={"consent": True, "sample": sample})
        self._challenge_ends = time.monotonic() + self.challenge["duration_ms"] / 1000
        return dict(self.challenge)

    def report_phases(self) -> None:
        """One request for each prompt, without the pauses between them."""
        for prompt in self.challenge["prompts"]:
            state = "return" if prompt["move"] == "center" else "pan"
            self._post(self._attempt("phase"), json={"state": state})

    def wait_out_challenge(self) -> None:
        """The server takes no seal before this, and none long after."""
        time.sleep(max(0, self._challenge_ends - time.monotonic()))

    def seal(self, recording: Recording) -> None:
        hashes = {
            "video_sha256": hashlib.sha256(recording.video).hexdigest(),
            "imu_sha256": hashlib.sha256(recording.imu).hexdigest(),
        }
        self._post(self._attempt("seal"), json=hashes)

    def upload(self, recording: Recording) -> None:
        files = {"video": ("video", recording.video), "imu": ("imu.json", recording.imu)}
        self._post(self._attempt("capture"), files=files)

    def status(self) -> dict[str, Any]:
        return dict(checked(self._http.get(self._url("status"), timeout=TIMEOUT_SECONDS)))

    def close(self) -> None:
        self._http.close()

    def _attempt(self, step: str) -> str:
        return f"attempts/{self.challenge['attempt_id']}/{step}"

    def _url(self, path: str) -> str:
        return f"{self.web_url}/verify/{self.secret}/{path}"

    def _post(self, path: str, **body: Any) -> Any:
        return checked(self._http.post(self._url(path), timeout=TIMEOUT_SECONDS, **body))
