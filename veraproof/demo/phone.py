"""Plays a customer's phone, and the worker that scores what it uploads."""

import hashlib
import time
from dataclasses import dataclass, field

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from core.jobs.models import Job
from scoring.challenge import Move
from scoring.errors import CaptureError
from sessions_app import storage
from sessions_app.models import Attempt, Platform, Session, State
from sessions_app.services import attempts, uploads, verdicts
from sessions_app.tasks import SCORE_ATTEMPT
from veraproof.demo.captures import Capture
from veraproof.demo.clock import Clock


@dataclass
class Phone:
    clock: Clock
    # The engine gives equal files and challenges equal reports, so each is scored once.
    _scored: dict[Capture, tuple[verdicts.Scored, float]] = field(default_factory=dict)

    def give_up(self, session: Session, platform: Platform) -> None:
        attempt = attempts.start_attempt(session.pk, platform=platform)
        self.clock.wait(3)
        attempts.abandon_attempt(session.pk, attempt.pk)

    def send(self, session: Session, platform: Platform, capture: Capture) -> None:
        attempt = self._record(session, platform, capture)
        hashes = [hashlib.sha256(file).hexdigest() for file in (capture.video, capture.imu)]
        attempts.seal_attempt(session.pk, attempt.pk, *hashes)
        self.clock.wait(1.2)
        uploads.accept_capture(
            session, attempt.pk, ContentFile(capture.video), ContentFile(capture.imu)
        )
        result, seconds = self._score(attempt, capture)
        self.clock.wait(seconds)
        verdicts.record_verdict(result, str(session.pk), str(attempt.pk))
        Job.objects.filter(kind=SCORE_ATTEMPT.name).delete()

    def _record(self, session: Session, platform: Platform, capture: Capture) -> Attempt:
        attempt = attempts.start_attempt(
            session.pk, platform=platform, sample_name=capture.sample_name
        )
        # A recording cannot follow a new challenge, so it gets the one that it was made for.
        attempt.prompts = [prompt.to_dict() for prompt in capture.challenge.prompts]
        attempt.duration_ms = capture.challenge.duration_ms
        attempt.save(update_fields=["prompts", "duration_ms"])
        elapsed_ms = 0.0
        for prompt in capture.challenge.prompts:
            self.clock.wait((prompt.t - elapsed_ms) / 1000)
            elapsed_ms = prompt.t
            phase = State.RETURN if prompt.move is Move.CENTER else State.PAN
            attempts.change_phase(session.pk, attempt.pk, phase)
        self.clock.wait_until(attempt.challenge_ends_at)
        return attempt

    def _score(self, attempt: Attempt, capture: Capture) -> tuple[verdicts.Scored, float]:
        if capture in self._scored:
            earlier, seconds = self._scored[capture]
            curves = _copy(earlier.optical_flow_key, attempt, "optical_flow", "json")
            frame = _copy(earlier.best_frame_key, attempt, "best_frame", "jpg")
            return verdicts.Scored(earlier.report, curves, frame), seconds
        started = time.monotonic()
        result = verdicts.score_attempt(str(attempt.session_id), str(attempt.pk))
        if isinstance(result, CaptureError):
            raise result
        self._scored[capture] = result, time.monotonic() - started
        return self._scored[capture]


def _copy(key: str, attempt: Attempt, name: str, extension: str) -> str:
    if not key:
        return ""
    with default_storage.open(key) as file:
        return storage.save(attempt, name, extension, file)
