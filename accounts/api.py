"""The Authentication and API Keys routes."""

from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from django_scopes import scopes_disabled
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts import examples, serializers, services, tokens, usage
from accounts.models import ApiKey, User
from accounts.permissions import BearerOnly
from accounts.scoping import TenantAPIView
from core.api import PublicAPIView, validated
from core.idempotency.decorators import idempotent, idempotent_with_calls
from core.schema import documented

SUSPENDED = "The account is suspended."


class AuthViewSet(PublicAPIView, ViewSet):
    rate_category = "auth"

    @documented(
        "Sign up",
        {201: serializers.LoggedInSerializer},
        body=serializers.SignupSerializer,
        errors={409: "The email address already has an account."},
        body_example=examples.CREDENTIALS,
        example={**examples.TOKENS, "user": examples.USER},
    )
    @idempotent_with_calls  # Holds no transaction while the password is hashed.
    def signup(self, request: Request) -> Response:
        """A password needs 8 to 128 characters, with both cases, a digit and a symbol."""
        user = services.sign_up(**validated(serializers.SignupSerializer, request.data))
        return Response(_logged_in(user), status=201)

    @documented(
        "Log in",
        {200: serializers.LoggedInSerializer},
        body=serializers.LoginSerializer,
        errors={401: "The email address or the password is wrong.", 403: SUSPENDED},
        body_example=examples.CREDENTIALS,
        example={**examples.TOKENS, "user": examples.USER},
    )
    def login(self, request: Request) -> Response:
        """Send the access token as `Authorization: Bearer <token>`."""
        user = services.log_in(**validated(serializers.LoginSerializer, request.data))
        return Response(_logged_in(user))

    @documented(
        "Refresh the tokens",
        {200: serializers.TokensSerializer},
        body=serializers.RefreshSerializer,
        errors={401: "The refresh token is invalid or has expired.", 403: SUSPENDED},
        body_example={"refresh_token": examples.TOKENS["refresh_token"]},
        example=examples.TOKENS,
    )
    def refresh(self, request: Request) -> Response:
        """The old pair stays valid until it expires."""
        token = validated(serializers.RefreshSerializer, request.data)["refresh_token"]
        return Response(tokens.issue(services.use_refresh_token(token)))


def _logged_in(user: User) -> dict[str, Any]:
    return {**tokens.issue(user), "user": serializers.UserSerializer(user).data}


class ApiKeyViewSet(TenantAPIView, ViewSet):
    permission_classes = (BearerOnly,)

    @documented(
        "List API keys", {200: serializers.ApiKeySerializer(many=True)}, example=examples.API_KEY
    )
    def list(self, request: Request) -> Response:
        """Newest first, masked, and with the revoked ones."""
        keys = ApiKey.objects.order_by("-created_at", "id")
        return Response(serializers.ApiKeySerializer(keys, many=True).data)

    @documented(
        "Create an API key",
        {201: serializers.CreatedApiKeySerializer},
        body=serializers.NewApiKeySerializer,
        errors={403: "The account has too many active keys, or is suspended."},
        body_example={"environment": "sandbox"},
        example=examples.CREATED_API_KEY,
    )
    @idempotent
    def create(self, request: Request) -> Response:
        """Only this answer shows the key and its secret in full."""
        environment = validated(serializers.NewApiKeySerializer, request.data)["environment"]
        api_key, secret = services.create_api_key(self.tenant, environment)
        shown_once = {"api_key": api_key.key, "api_secret": secret}
        return Response({**serializers.ApiKeySerializer(api_key).data, **shown_once}, status=201)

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
