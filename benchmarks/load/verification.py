"""One verification, as its partner and its phone go through it."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from benchmarks.load.partner import Partner
from benchmarks.load.receiver import Receiver
from benchmarks.load.takes import Take, takes
from benchmarks.stack.phone import Phone
from benchmarks.stack.process import LOOPBACK

# Raised and not turned off, so that counting is still paid for.
_RATES = ("auth", "api_keys", "webhooks", "sessions_create", "sessions_read", "other")
SETTINGS = {
    "VERAPROOF_WEBHOOK_ALLOW_HOSTS": LOOPBACK,
    "VERAPROOF_RATE_LIMITS": ",".join(f"{name}=100000/m" for name in _RATES),
}
POLL_SECONDS = 1  # As the capture page does.
MOST_POLLS = 120


@dataclass(frozen=True)
class Site:
    web_url: str
    receiver: Receiver
    execute: Callable[[str, Sequence[object]], object]
    """Runs SQL, in which `?` marks a parameter, on the server's database."""

    def plan(self, count: int) -> list["Verification"]:
        """A new partner for each round of the takes, since a repeat would fail as a reuse."""
        planned: list[Verification] = []
        while len(planned) < count:
            partner = Partner(self.web_url, self.receiver.url)
            planned += [Verification(self, partner, take) for take in takes()]
        return planned[:count]


class Verification:
    session_id: str
    accepted_at: float
    _phone: Phone

    def __init__(self, site: Site, partner: Partner, take: Take) -> None:
        self.site, self.partner, self.take = site, partner, take

    def run(self) -> None:
        self.record()
        self.upload()
        self.await_verdict()
        self.require_pass()

    def record(self) -> None:
        """Everything up to the seal."""
        session = self.partner.call("POST", "sessions", return_url="https://example.com/done")
        self.session_id = session["session_id"]
        self._phone = Phone(self.site.web_url, session["session_url"])
        self._phone.open_page()
        self._pin_challenge(self._phone.start()["attempt_id"])
        self._phone.report_phases()
        self._phone.seal(self.take.recording)

    def upload(self) -> None:
        self._phone.upload(self.take.recording)
        self.accepted_at = time.monotonic()

    def await_verdict(self) -> None:
        for _ in range(MOST_POLLS):
            has_arrived = self.site.receiver.wait_for([self.session_id], POLL_SECONDS)
            status = self._phone.status()
            if has_arrived:
                return
            if status["hint_code"]:
                raise RuntimeError(f"{self.take.video} was inconclusive: {status['hint_code']}.")
        raise TimeoutError(f"No webhook came for session {self.session_id}.")

    def require_pass(self) -> None:
        """A capture that was refused or half scored would make the stack look fast."""
        self._phone.close()
        results = self.partner.call("GET", f"sessions/{self.session_id}/results")
        outcomes = {check["name"]: check["outcome"] for check in results["checks"]}
        if (results["verdict"], outcomes.get("reuse")) != ("pass", "pass"):
            raise RuntimeError(f"{self.take.video} did not pass: {results['reasoning']}")

    @property
    def announced_at(self) -> float:
        return self.site.receiver.arrivals[self.session_id][0]

    def _pin_challenge(self, attempt_id: str) -> None:
        """Rendering an answer to each random challenge would cost more than all that is measured.

        So the attempt is given the challenge that the take answers, begun long enough ago.
        """
        prompts, duration_ms = self.take.challenge
        started = datetime.now(UTC) - timedelta(milliseconds=duration_ms)
        self.site.execute(
            "UPDATE sessions_app_attempt SET prompts = ?, duration_ms = ?, started_at = ?"
            " WHERE id = ?",
            (prompts, duration_ms, f"{started:%Y-%m-%d %H:%M:%S.%f}", attempt_id.replace("-", "")),
        )
