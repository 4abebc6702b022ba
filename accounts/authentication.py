"""Who is calling. Either way, `request.user.tenant` is the caller's tenant."""

from dataclasses import dataclass

from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework_simplejwt.tokens import AccessToken

from accounts import tokens
from accounts.keys import services
from accounts.models import ApiKey, Tenant, User
from core.errors import INVALID_TOKEN


@dataclass(frozen=True)
class KeyCaller:
    """`request.user` for a server that called with an API key; `request.auth` is the key."""

    tenant: Tenant
    is_authenticated = True


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, None] | None:
        scheme, _, token = request.headers.get("Authorization", "").strip().partition(" ")
        if scheme.lower() != "bearer":
            return None
        if "X-API-Key" in request.headers:
            # Choosing silently could bill a sandbox call as production.
            raise AuthenticationFailed("Send either a Bearer token or an API key, not both.")
        if token.strip().startswith(services.SECRET_PREFIX):
            raise AuthenticationFailed(
                "That is an API secret, not a Bearer token. Send the key in the X-API-Key header "
                "and the secret in X-API-Secret."
            )
        user = tokens.holder(token.strip(), AccessToken)
        if user is None:
            raise AuthenticationFailed(INVALID_TOKEN)
        return user, None

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class ApiKeyAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[KeyCaller, ApiKey] | None:
        key = request.headers.get("X-API-Key", "").strip()
        secret = request.headers.get("X-API-Secret", "").strip()
        if not key and not secret:
            return None
        if not key or not secret:
            raise AuthenticationFailed("Send both the X-API-Key and the X-API-Secret header.")
        api_key = services.use_api_key(key, secret)
        if api_key is None:
            raise AuthenticationFailed("Invalid or revoked API key or secret.")
        return KeyCaller(api_key.tenant), api_key
