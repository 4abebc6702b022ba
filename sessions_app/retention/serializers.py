from typing import Any

from rest_framework import serializers

from core.fields import TextField
from sessions_app.retention import models


class DaysField(serializers.IntegerField):
    def __init__(self, shortest: int, longest: int, **kwargs: Any) -> None:
        problem = f"Must be a whole number of days from {shortest} to {longest}."
        errors = dict.fromkeys(("invalid", "min_value", "max_value"), problem)
        super().__init__(min_value=shortest, max_value=longest, error_messages=errors, **kwargs)


def capture_days(**options: Any) -> DaysField:
    return DaysField(models.SHORTEST_CAPTURE_DAYS, models.LONGEST_CAPTURE_DAYS, **options)


def claim_days(**options: Any) -> DaysField:
    return DaysField(models.SHORTEST_CLAIM_DAYS, models.LONGEST_CLAIM_DAYS, **options)


class RetentionSerializer(serializers.Serializer[Any]):
    capture_days = capture_days(
        help_text="Captures are deleted this long after their session began."
    )
    claim_days = claim_days(help_text="How long a claim lasts unless it says otherwise.")


class RetentionQuerySerializer(serializers.Serializer[Any]):
    capture_days = capture_days()


class RetentionPreviewSerializer(RetentionQuerySerializer):
    sessions_affected = serializers.IntegerField(help_text="Would lose their captures at once.")


class ClaimSerializer(serializers.Serializer[Any]):
    days = claim_days(required=False, allow_null=True, help_text="Left out: your `claim_days`.")


class CloseAccountSerializer(serializers.Serializer[Any]):
    password = TextField(trim_whitespace=False, max_length=1024, write_only=True)


class ClosedAccountSerializer(serializers.Serializer[Any]):
    tenant_id = serializers.UUIDField()
    closed_at = serializers.DateTimeField()
    unpaid_invoices = serializers.ListField(
        child=serializers.CharField(), help_text="The numbers of the invoices that stay due."
    )
