"""The API Keys routes."""

from uuid import UUID

from django.shortcuts import get_object_or_404
from django_scopes import scopes_disabled
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts.keys import examples, serializers, services, usage
from accounts.models import ApiKey
from accounts.permissions import BearerOnly
from accounts.rights import Right
from accounts.scoping import TenantAPIView
from core.api import validated
from core.idempotency.decorators import idempotent
from core.schema import documented


class ApiKeyViewSet(TenantAPIView, ViewSet):
    right = Right.INTEGRATE
    permission_classes = (BearerOnly,)

    @documented(
        "List API keys", {200: serializers.ApiKeySerializer(many=True)}, example=examples.API_KEY
    )
    def list(self, request: Request) -> Response:
        """Newest first, masked, and with the revoked and expired ones."""
        keys = ApiKey.objects.order_by("-created_at", "id")
        return Response(serializers.ApiKeySerializer(keys, many=True).data)

    @documented(
        "Create an API key",
        {201: serializers.CreatedApiKeySerializer},
        body=serializers.NewApiKeySerializer,
        errors={403: "Too many active keys, a scope that you lack, or a suspended account."},
        body_example=examples.NEW_API_KEY,
        example=examples.CREATED_API_KEY,
    )
    @idempotent
    def create(self, request: Request) -> Response:
        """Only this answer shows the key and its secret in full."""
        values = validated(serializers.NewApiKeySerializer, request.data)
        api_key, secret = services.create_api_key(self.tenant, by=self.member, **values)
        shown_once = {"api_key": api_key.key, "api_secret": secret}
        return Response({**serializers.ApiKeySerializer(api_key).data, **shown_once}, status=201)

    @documented(
        "Rename an API key",
        {200: serializers.ApiKeySerializer},
        body=serializers.ApiKeyNameSerializer,
        body_example={"name": examples.API_KEY["name"]},
        example=examples.API_KEY,
    )
    def partial_update(self, request: Request, key_id: UUID) -> Response:
        """Only the name can change."""
        api_key = get_object_or_404(ApiKey.objects.all(), pk=key_id)
        name = validated(serializers.ApiKeyNameSerializer, request.data)["name"]
        services.rename_api_key(api_key, name)
        return Response(serializers.ApiKeySerializer(api_key).data)

    @documented(
        "Revoke an API key",
        {204: None},
        errors={403: "The key is another account's, or the account is suspended."},
    )
    def destroy(self, request: Request, key_id: UUID) -> Response:
        """The key stops working at once."""
        with scopes_disabled():  # This route tells another tenant's key (403) from none (404).
            api_key = get_object_or_404(ApiKey.objects.all(), pk=key_id)
        if api_key.tenant_id != self.tenant.pk:
            raise PermissionDenied("This API key belongs to another account.")
        services.revoke_api_key(api_key)
        return Response(status=204)

    @documented(
        "Get an API key's usage",
        {200: serializers.ApiKeyUsageSerializer},
        example=examples.API_KEY_USAGE,
    )
    def usage(self, request: Request, key_id: UUID) -> Response:
        """Counted in UTC. A week starts on Monday."""
        api_key = get_object_or_404(ApiKey.objects.all(), pk=key_id)
        return Response(
            {
                "key_id": api_key.pk,
                "total_calls": api_key.total_calls,
                **usage.recent_calls(api_key),
                "last_used_at": api_key.last_used_at,
            }
        )
