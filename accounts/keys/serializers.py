from typing import Any

from rest_framework import serializers

from accounts.keys.fields import ExpiryField, NameField, ScopesField
from accounts.serializers import EnvironmentSerializer

HIGHEST_RATE_LIMIT = 1_000_000


class NewApiKeySerializer(EnvironmentSerializer):
    name = NameField(required=False)
    scopes = ScopesField(
        required=False, allow_null=True, help_text="Left out: the default scopes that you hold."
    )
    expires_at = ExpiryField(required=False, allow_null=True, help_text="Left out: never.")
    rate_limit = serializers.IntegerField(
        min_value=1,
        max_value=HIGHEST_RATE_LIMIT,
        required=False,
        allow_null=True,
        help_text="Requests a minute, over all routes. The account's limits apply as well.",
    )


class ApiKeyNameSerializer(serializers.Serializer[Any]):
    name = NameField()

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # Ignoring these would leave someone believing that a key had been narrowed.
        fixed = NewApiKeySerializer().fields.keys() - {"name"}
        if sent := sorted(fixed & self.initial_data.keys()):
            why = "Cannot be changed. Create another key and revoke this one."
            raise serializers.ValidationError(dict.fromkeys(sent, why))
        return attrs


class ApiKeySerializer(serializers.Serializer[Any]):
    key_id = serializers.UUIDField(source="id")
    api_key = serializers.CharField(source="masked_key")
    environment = serializers.CharField()
    name = serializers.CharField(allow_blank=True)
    scopes = serializers.ListField(child=serializers.CharField(), source="scope_names")
    expires_at = serializers.DateTimeField(allow_null=True)
    rate_limit = serializers.IntegerField(allow_null=True)
    created_by = serializers.UUIDField(
        source="created_by_id", allow_null=True, help_text="Its maker, while they are a member."
    )
    created_at = serializers.DateTimeField()
    last_used_at = serializers.DateTimeField(allow_null=True)
    total_calls = serializers.IntegerField()
    revoked_at = serializers.DateTimeField(allow_null=True)


class CreatedApiKeySerializer(ApiKeySerializer):
    api_secret = serializers.CharField(help_text="Shown only this once.")


class ApiKeyUsageSerializer(serializers.Serializer[Any]):
    key_id = serializers.UUIDField()
    total_calls = serializers.IntegerField()
    calls_today = serializers.IntegerField()
    calls_this_week = serializers.IntegerField()
    calls_this_month = serializers.IntegerField()
    last_used_at = serializers.DateTimeField(allow_null=True)
