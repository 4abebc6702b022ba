from typing import Any

from django.urls import reverse
from rest_framework import serializers

from core.fields import ChoiceField, TextField
from sessions_app.capture import sample_captures
from sessions_app.capture.hints import hint_for
from sessions_app.capture.links import redirect_url, secret_for
from sessions_app.models import Attempt, ProblemScreen, Session, State


class StartSerializer(serializers.Serializer[Any]):
    consent = serializers.JSONField()
    consent_token = TextField(required=False, allow_null=True, max_length=8000)
    sample = ChoiceField(sample_captures.NAMES, required=False, allow_null=True)

    def validate_consent(self, consent: Any) -> bool:
        if consent is not True:
            raise serializers.ValidationError("Must be true: nothing is recorded without consent.")
        return consent


class PhaseSerializer(serializers.Serializer[Any]):
    state = ChoiceField([State.BASELINE.value, State.PAN.value, State.RETURN.value])


class ProblemSerializer(serializers.Serializer[Any]):
    screen = ChoiceField(ProblemScreen.values, allow_null=True)


class Sha256Field(serializers.RegexField):
    def __init__(self) -> None:
        message = "Must be a SHA-256 hash: 64 hexadecimal digits."
        super().__init__(r"^[0-9a-f]{64}\Z", error_messages={"invalid": message})

    def to_internal_value(self, data: Any) -> str:
        return super().to_internal_value(data).lower()


class SealSerializer(serializers.Serializer[Any]):
    video_sha256 = Sha256Field()
    imu_sha256 = Sha256Field()


class CaptureSerializer(serializers.Serializer[Any]):
    # An empty file is refused later, where the cause can be recorded on the attempt.
    video = serializers.FileField(allow_empty_file=True)
    imu = serializers.FileField(allow_empty_file=True)


def challenge_body(attempt: Attempt) -> dict[str, Any]:
    body = {
        "attempt_id": str(attempt.pk),
        "camera": attempt.camera,
        "prompts": attempt.prompts,
        "duration_ms": attempt.duration_ms,
    }
    if attempt.sample:
        secret = secret_for(attempt.session_id)
        body["sample"] = {
            f"{field}_url": reverse("capture-sample", args=[secret, attempt.sample, field])
            for field in sample_captures.FILE_NAMES
        }
    return body


def status_body(session: Session) -> dict[str, Any]:
    body = {
        "state": session.state,
        "status": session.status,
        "attempts_left": session.attempts_left,
        "hint": hint_for(session.hint_code),
        "hint_code": session.hint_code or None,
        "redirect_url": redirect_url(session),
    }
    if not session.has_ended:
        body["can_give_back"] = session.attempt_given_back is None
        body["was_given_back"] = session.attempt_given_back == session.attempts_used
    return body
