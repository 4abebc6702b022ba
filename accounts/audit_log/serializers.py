from typing import Any

from rest_framework import serializers

from core.audit.actor import ActorType
from core.audit.models import AuditEntry
from core.fields import ChoiceField, DateField, TextField


class AuditFilterSerializer(serializers.Serializer[Any]):
    action = TextField(required=False, max_length=60, help_text="Any part, such as `video`.")
    actor = TextField(required=False, max_length=254, help_text="An id, or a part of a label.")
    actor_type = ChoiceField(ActorType.values, required=False)
    target_id = TextField(required=False, max_length=64)
    date_from = DateField(required=False)
    date_to = DateField(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "date_from" in attrs and "date_to" in attrs and attrs["date_from"] > attrs["date_to"]:
            raise serializers.ValidationError({"date_from": "Must not be after the last day."})
        return attrs


class AuditExportSerializer(AuditFilterSerializer):
    format = ChoiceField(["csv", "json"], default="csv")


class AuditEntrySerializer(serializers.Serializer[AuditEntry]):
    entry_id = serializers.UUIDField(source="id")
    created_at = serializers.DateTimeField()
    action = serializers.CharField()
    actor_type = serializers.ChoiceField(ActorType.values)
    actor_id = serializers.UUIDField(allow_null=True)
    actor_label = serializers.CharField(allow_blank=True)
    address = serializers.CharField(allow_blank=True)
    target_id = serializers.CharField(allow_blank=True)
    request_id = serializers.CharField(allow_blank=True)
    details = serializers.DictField()
