"""The Authentication routes."""

from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts import examples, serializers, services, tokens
from accounts.models import User
from core.api import PublicAPIView, validated
from core.idempotency.decorators import idempotent_with_calls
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
