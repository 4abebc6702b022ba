"""The Authentication routes."""

from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts import examples, serializers, services, tokens
from accounts.models import User
from accounts.replays import not_past_a_second_factor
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
    @not_past_a_second_factor
    @idempotent_with_calls  # Holds no transaction while the password is hashed.
    def signup(self, request: Request) -> Response:
        """A password needs 8 to 128 characters, with both cases, a digit and a symbol."""
        user = services.sign_up(**validated(serializers.SignupSerializer, request.data))
        return Response(_logged_in(request, user), status=201)

    @documented(
        "Log in",
        {200: serializers.LoggedInSerializer},
        body=serializers.LoginSerializer,
        errors={
            401: "The email address, the password or the code is wrong. `code` is `totp_required` "
            "if only `totp_code` is missing.",
            403: SUSPENDED,
            429: "The rate limit is used up, or five failures have locked the account. Wait for "
            "`Retry-After` seconds.",
        },
        body_example=examples.CREDENTIALS,
        example={**examples.TOKENS, "user": examples.USER},
    )
    def login(self, request: Request) -> Response:
        """Send the access token as `Authorization: Bearer <token>`."""
        user = services.log_in(
            request._request, **validated(serializers.LoginSerializer, request.data)
        )
        return Response(_logged_in(request, user))

    @documented(
        "Refresh the tokens",
        {200: serializers.TokensSerializer},
        body=serializers.RefreshSerializer,
        errors={401: "The refresh token is invalid, expired or already used.", 403: SUSPENDED},
        body_example={"refresh_token": examples.TOKENS["refresh_token"]},
        example=examples.TOKENS,
    )
    def refresh(self, request: Request) -> Response:
        """A refresh token works once. Sending it again signs its device out."""
        token = validated(serializers.RefreshSerializer, request.data)["refresh_token"]
        return Response(services.refresh(request._request, token))


def _logged_in(request: Request, user: User) -> dict[str, Any]:
    return {**tokens.issue(user, request._request), "user": serializers.UserSerializer(user).data}
