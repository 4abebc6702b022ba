"""Plays a sample capture in place of a phone: the same steps, at the same pace."""

from contextlib import suppress
from datetime import timedelta
from uuid import UUID

from django.core.files import File
from django.db import transaction
from django.utils import timezone
from django_scopes import scope, scopes_disabled

from core.errors import Conflict
from core.jobs.models import Job
from scoring.challenge import Move
from sessions_app.capture import sample_captures
from sessions_app.models import Attempt, Platform, State
from sessions_app.services import attempts, uploads
from sessions_app.tasks import ADVANCE_SAMPLE


def play_sample(session_id: UUID, name: str) -> None:
    """Starts the attempt. Jobs do the rest, so nobody has to keep a page open."""
    with transaction.atomic():
        attempt = attempts.start_attempt(session_id, platform=Platform.OTHER, sample_name=name)
        Job.objects.bulk_create(
            Job(
                kind=ADVANCE_SAMPLE.name,
                queue=ADVANCE_SAMPLE.queue,
                arguments={"attempt_id": str(attempt.pk)},
                due_at=attempt.started_at + timedelta(milliseconds=ms),
            )
            for ms in (*(prompt["t"] for prompt in attempt.prompts), attempt.duration_ms)
        )


def advance_sample(attempt_id: str) -> None:
    """Does what a phone would be doing by now."""
    with scopes_disabled():
        attempt = Attempt.objects.select_related("session__tenant").get(pk=attempt_id)
    elapsed_ms = (timezone.now() - attempt.started_at) / timedelta(milliseconds=1)
    # A conflict means that the session was cancelled or has moved on.
    with suppress(Conflict), scope(tenant=attempt.session.tenant):
        if elapsed_ms >= attempt.duration_ms:
            _send(attempt)
        elif moves := [prompt["move"] for prompt in attempt.prompts if prompt["t"] <= elapsed_ms]:
            state = State.RETURN if moves[-1] == Move.CENTER else State.PAN
            attempts.change_phase(attempt.session_id, attempt.pk, state)


def _send(attempt: Attempt) -> None:
    hashes = sample_captures.load(attempt.sample).hashes
    attempts.seal_attempt(attempt.session_id, attempt.pk, hashes["video"], hashes["imu"])
    with (
        sample_captures.path(attempt.sample, "video").open("rb") as video,
        sample_captures.path(attempt.sample, "imu").open("rb") as imu,
    ):
        uploads.accept_capture(attempt.session, attempt.pk, File(video), File(imu))
