"""The Authentication and API Keys routes."""

from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from django_scopes import scopes_disabled
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts import serializers, services, tokens, usage
from accounts.models import ApiKey, User
from accounts.permissions import BearerOnly
from accounts.scoping import TenantAPIView
from core.api import PublicAPIView, validated


class AuthViewSet(PublicAPIView, ViewSet):
    rate_category = "auth"

    def signup(self, request: Request) -> Response:
        user = services.sign_up(**validated(serializers.SignupSerializer, request.data))
        return Response(_logged_in(user), status=201)

    def login(self, request: Request) -> Response:
        user = services.log_in(**validated(serializers.LoginSerializer, request.data))
        return Response(_logged_in(user))

    def refresh(self, request: Request) -> Response:
        token = validated(serializers.RefreshSerializer, request.data)["refresh_token"]
        return Response(tokens.issue(services.use_refresh_token(token)))


def _logged_in(user: User) -> dict[str, Any]:
    return {**tokens.issue(user), "user": serializers.UserSerializer(user).data}


class ApiKeyViewSet(TenantAPIView, ViewSet):
    permission_classes = (BearerOnly,)

    def list(self, request: Request) -> Response:
        keys = ApiKey.objects.order_by("-created_at", "id")
        return Response(serializers.ApiKeySerializer(keys, many=True).data)

    def create(self, request: Request) -> Response:
        environment = validated(serializers.NewApiKeySerializer, request.data)["environment"]
        api_key, secret = services.create_api_key(self.tenant, environment)
        shown_once = {"api_key": api_key.key, "api_secret": secret}
        return Response({**serializers.ApiKeySerializer(api_key).data, **shown_once}, status=201)

    def destroy(self, request: Request, key_id: UUID) -> Response:
        with scopes_disabled():  # This route tells another tenant's key (403) from none (404).
            api_key = get_object_or_404(ApiKey.objects.all(), pk=key_id)
        if api_key.tenant_id != self.tenant.pk:
            raise PermissionDenied("This API key belongs to another account.")
        services.revoke_api_key(api_key)
        return Response(status=204)

    def usage(self, request: Request, key_id: UUID) -> Response:
        api_key = get_object_or_404(ApiKey.objects.all(), pk=key_id)
        return Response(
            {
                "key_id": api_key.pk,
                "total_calls": api_key.total_calls,
                **usage.recent_calls(api_key),
                "last_used_at": api_key.last_used_at,
            }
        )
