from typing import Any

from rest_framework import serializers

from accounts.models import Environment
from core.fields import ChoiceField, DateField, HttpUrlField, TextField
from sessions_app import metadata
from sessions_app.models import MAX_ATTEMPTS, Attempt, Session, Status, Subject, TimelineEntry


class NewSessionSerializer(serializers.Serializer[Any]):
    return_url = HttpUrlField()
    metadata = serializers.JSONField(required=False, allow_null=True)
    subject = ChoiceField(Subject.values, default=Subject.FACE)
    environment = ChoiceField(Environment.values, required=False)

    def validate_metadata(self, value: Any) -> Any:
        if value is not None and (problems := list(metadata.problems(value))):
            raise serializers.ValidationError(problems)
        return value


class SessionFilterSerializer(serializers.Serializer[Any]):
    status = ChoiceField(Status.values, required=False)
    environment = ChoiceField(Environment.values, required=False)
    date_from = DateField(required=False)
    date_to = DateField(required=False)
    search = TextField(required=False, min_length=3, max_length=metadata.MAX_VALUE_LENGTH)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "date_from" in attrs and "date_to" in attrs and attrs["date_from"] > attrs["date_to"]:
            raise serializers.ValidationError({"date_from": "Must not be after date_to."})
        return attrs


class ArtifactQuerySerializer(serializers.Serializer[Any]):
    attempt = serializers.IntegerField(required=False, min_value=1, max_value=MAX_ATTEMPTS)


class TextOrNull(serializers.CharField):
    """The database keeps an empty text where the API says null."""

    def to_representation(self, value: str) -> Any:
        return str(value) or None


class FromReport(serializers.Field[Any, Any, Any, Any]):
    """The entry of the same name in the report that the session's result came from."""

    def __init__(self, otherwise: Any = None) -> None:
        super().__init__(source="*", read_only=True)
        self.otherwise = otherwise

    def to_representation(self, value: Session) -> Any:
        report = value.result_attempt and value.result_attempt.report
        return report[self.field_name] if report else self.otherwise


class OutcomeSerializer(serializers.Serializer[Session]):
    session_id = serializers.UUIDField(source="id")
    environment = serializers.CharField()
    subject = serializers.CharField()
    is_sample = serializers.BooleanField()
    state = serializers.CharField()
    status = serializers.CharField()
    verdict = TextOrNull()
    tier_1_score = serializers.IntegerField()
    tier_2_score = serializers.IntegerField()
    final_trust_score = serializers.IntegerField()
    correlation_value = serializers.FloatField()
    reasoning = TextOrNull()
    engine_version = FromReport()
    completed_at = serializers.DateTimeField()
    metadata = serializers.JSONField()


class ResultsSerializer(OutcomeSerializer):
    tier_1_verdict = FromReport()
    tier_2_verdict = FromReport()
    checks = FromReport()
    video = FromReport()


class SessionSerializer(OutcomeSerializer):
    tenant_id = serializers.UUIDField()
    return_url = serializers.CharField()
    created_at = serializers.DateTimeField()
    expires_at = serializers.DateTimeField()
    attempts_left = serializers.IntegerField()
    video_s3_key = TextOrNull(source="video_key")
    imu_data_s3_key = TextOrNull(source="imu_key")
    optical_flow_s3_key = TextOrNull(source="optical_flow_key")


class AttemptSerializer(serializers.Serializer[Attempt]):
    attempt_id = serializers.UUIDField(source="id")
    number = serializers.IntegerField()
    outcome = serializers.CharField()
    cause = TextOrNull()
    reasoning = TextOrNull()
    sample = TextOrNull()
    platform = serializers.CharField()
    prompts = serializers.JSONField()
    duration_ms = serializers.IntegerField()
    consented_at = serializers.DateTimeField()
    started_at = serializers.DateTimeField()
    sealed_at = serializers.DateTimeField()
    uploaded_at = serializers.DateTimeField()
    ended_at = serializers.DateTimeField()


class TimelineEntrySerializer(serializers.Serializer[TimelineEntry]):
    at = serializers.DateTimeField()
    event = serializers.CharField()
    state = serializers.CharField()
    attempt_id = serializers.UUIDField()


class SessionDetailSerializer(SessionSerializer):
    checks = FromReport(otherwise=())
    attempts = AttemptSerializer(many=True)
    timeline = TimelineEntrySerializer(many=True)
