"""The partner and its customers. Like real ones, they try again after a 503 or a cut connection."""

import json
import random
import threading
import uuid
from collections.abc import Callable
from contextlib import closing
from typing import Any, TypeVar

import requests

from benchmarks.faults.evidence import Evidence, Refusal
from benchmarks.stack.phone import (
    TIMEOUT_SECONDS,
    Phone,
    Recording,
    UnexpectedAnswer,
    checked,
    direct_session,
)
from benchmarks.stack.product import Stack
from veraproof.demo import captures

T = TypeVar("T")

ENDINGS = ["session.completed", "session.failed", "session.timeout", "session.cancelled"]
PAUSE_SECONDS = 1
POLL_SECONDS = 3


class OutOfTime(Exception):
    pass


class Callers:
    def __init__(self, stack: Stack, run: Evidence, seed: int, over: threading.Event) -> None:
        self._stack, self._run, self._seed, self._over = stack, run, seed, over
        self._credentials: dict[str, str] = {}
        self._originals = [captures.named(name) for name in ("genuine", "forged")]

    def open_account(self, receiver_url: str) -> None:
        web = self._stack.webs[0].url
        account = {"email": "partner@example.com", "password": f"Aa1-{uuid.uuid4()}"}
        token = self._send(web, "/api/v1/auth/signup", account)["access_token"]
        self._credentials = {"Authorization": f"Bearer {token}"}
        webhook = {"url": receiver_url, "events": ENDINGS, "enabled": True}
        self._send(web, "/api/v1/webhooks", webhook)
        self._send(web, "/api/v1/billing/credits", {"amount": 100_000})
        key = self._send(web, "/api/v1/api-keys", {"environment": "production"})
        self._credentials = {"X-API-Key": key["api_key"], "X-API-Secret": key["api_secret"]}

    def verify(self, number: int, before_upload: Callable[[Phone, Recording], None]) -> None:
        chance = random.Random(f"{self._seed}:{number}")
        recording, key = self._recording(chance), str(uuid.uuid4())
        body = {"return_url": "https://example.com/done"}
        session = self._persist(chance, lambda web: self._send(web, "/api/v1/sessions", body, key))
        self._run.created.add(session["session_id"])
        with closing(Phone("", session["session_url"])) as phone:

            def step(action: Callable[[], T]) -> T:
                def through(web: str) -> T:
                    phone.web_url = web
                    return action()

                return self._persist(chance, through)

            step(phone.start)
            phone.wait_out_challenge()
            step(lambda: phone.seal(recording))
            before_upload(phone, recording)
            step(lambda: phone.upload(recording))
            self._run.accepted.add(phone.challenge["attempt_id"])
            while (status := step(phone.status))["state"] == "analyzing":
                self._pause(POLL_SECONDS)
            if status["status"] == "pending":  # Inconclusive, and the customer leaves it there.
                step(lambda: self._send(phone.web_url, f"/verify/{phone.secret}/cancel", {}))

    def list_sessions(self, web: str) -> None:
        with direct_session() as http:
            url = f"{web}/api/v1/sessions?limit=1"
            checked(http.get(url, headers=self._credentials, timeout=TIMEOUT_SECONDS))

    def refusal_of(self, request: Callable[[], object]) -> Refusal | None:
        try:
            request()
        except UnexpectedAnswer as answer:
            return self._note(answer)
        return None

    def _persist(self, chance: random.Random, request: Callable[[str], T]) -> T:
        """Each try goes to any web process, as it would through a load balancer."""
        while True:
            try:
                return request(chance.choice(self._stack.webs).url)
            except UnexpectedAnswer as answer:
                self._note(answer)
            except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError) as error:
                self._run.cut_off.append(type(error).__name__)
            self._pause(PAUSE_SECONDS)

    def _note(self, answer: UnexpectedAnswer) -> Refusal:
        response = answer.response
        if response.status_code < 500:
            raise answer
        refusal = Refusal(
            response.status_code,
            response.headers.get("Retry-After", ""),
            has_detail=response.text.startswith('{"detail":'),
            seconds=response.elapsed.total_seconds(),
        )
        self._run.refusals.append(refusal)
        return refusal

    def _pause(self, seconds: float) -> None:
        if self._over.wait(seconds):
            raise OutOfTime("The run's time was up.")

    def _send(self, web: str, path: str, body: dict[str, Any], key: str = "") -> Any:
        headers = self._credentials | ({"Idempotency-Key": key} if key else {})
        with direct_session() as http:
            return checked(
                http.post(web + path, json=body, headers=headers, timeout=TIMEOUT_SECONDS)
            )

    def _recording(self, chance: random.Random) -> Recording:
        """One of two videos, with sensor noise of its own."""
        original = chance.choice(self._originals)
        trace = json.loads(original.imu)
        for sample in trace["samples"]:
            sample["gyro"] = [round(chance.gauss(rate, 0.2), 2) for rate in sample["gyro"]]
        return Recording(original.video, json.dumps(trace).encode())
