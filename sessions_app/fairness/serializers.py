from typing import Any

from django.core.validators import RegexValidator
from rest_framework import serializers

from core.fields import TextField
from sessions_app import metadata
from sessions_app.analytics.serializers import RangeQuery
from sessions_app.fairness import wording
from sessions_app.fairness.groups import Kind
from sessions_app.fairness.report import Finding


class ParityQuery(RangeQuery):
    metadata_key = TextField(
        required=False,
        max_length=metadata.MAX_KEY_LENGTH,
        validators=[
            RegexValidator(
                f"^{metadata.KEY.pattern}$",
                "Must be made of A-Z, a-z, 0-9, underscores or hyphens.",
            )
        ],
        help_text="Group by this key of the sessions' metadata. Without it, by platform.",
    )


class IntervalSerializer(serializers.Serializer[Any]):
    low = serializers.FloatField()
    high = serializers.FloatField()


class ParityGapSerializer(serializers.Serializer[Any]):
    higher = serializers.CharField()
    lower = serializers.CharField()
    points = serializers.FloatField()
    interval = IntervalSerializer()
    is_flagged = serializers.BooleanField(help_text="The gap is above 10 points.")
    is_beyond_chance = serializers.BooleanField(help_text="The interval lies above 0.")


class ParityGroupSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField([kind.value for kind in Kind])
    value = serializers.CharField(allow_null=True)
    label = serializers.CharField()  # type: ignore[assignment]
    session_count = serializers.IntegerField()
    pass_count = serializers.IntegerField()
    inconclusive_count = serializers.IntegerField()
    fail_count = serializers.IntegerField()
    pass_rate = serializers.FloatField()
    inconclusive_rate = serializers.FloatField()
    fail_rate = serializers.FloatField()
    interval = IntervalSerializer()
    is_too_small = serializers.BooleanField()
    gap = ParityGapSerializer(allow_null=True)


class ParitySerializer(serializers.Serializer[Any]):
    environment = serializers.CharField()
    metadata_key = serializers.CharField(allow_null=True)
    date_from = serializers.DateField(allow_null=True)
    date_to = serializers.DateField(allow_null=True)
    session_count = serializers.IntegerField()
    no_verdict_count = serializers.IntegerField()
    value_count = serializers.IntegerField()
    is_capped = serializers.BooleanField()
    finding = serializers.ChoiceField([finding.value for finding in Finding])
    summary = serializers.SerializerMethodField()
    widest_gap = ParityGapSerializer(allow_null=True)
    groups = ParityGroupSerializer(many=True)

    def get_summary(self, report: dict[str, Any]) -> str:
        return " ".join(filter(None, (*wording.conclusion(report), wording.cap(report))))
