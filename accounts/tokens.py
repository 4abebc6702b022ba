"""Access and refresh tokens. Changing a password or deactivating a user ends both."""

from rest_framework.exceptions import AuthenticationFailed
from rest_framework_simplejwt.authentication import JWTAuthentication
from rest_framework_simplejwt.exceptions import TokenError
from rest_framework_simplejwt.tokens import AccessToken, RefreshToken

from accounts.models import User
from accounts.suspension import refuse_if_suspended


def issue(user: User) -> dict[str, str]:
    refresh = RefreshToken.for_user(user)
    return {
        "access_token": str(refresh.access_token),
        "refresh_token": str(refresh),
        "token_type": "Bearer",
    }


def holder(token: str, kind: type[AccessToken | RefreshToken]) -> User | None:
    """The user to whom a valid token of this kind was issued. Raises `Suspended`."""
    try:
        user = JWTAuthentication().get_user(kind(token))  # type: ignore[arg-type]
    except (TokenError, AuthenticationFailed):
        return None
    if not isinstance(user, User):
        return None
    refuse_if_suspended(user.tenant)
    return user
