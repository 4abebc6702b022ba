from typing import Any

from rest_framework import serializers

from accounts.models import Environment
from core.fields import ChoiceField


class EnvironmentSerializer(serializers.Serializer[Any]):
    environment = ChoiceField(Environment.values)


class NewApiKeySerializer(EnvironmentSerializer):
    pass


class ApiKeySerializer(serializers.Serializer[Any]):
    key_id = serializers.UUIDField(source="id")
    api_key = serializers.CharField(source="masked_key")
    environment = serializers.CharField()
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
