"""Every change to tenants and users."""

from django.contrib.auth import authenticate
from django.db import IntegrityError
from django.utils import timezone
from rest_framework_simplejwt.tokens import RefreshToken

from accounts import tokens
from accounts.models import Role, Tenant, User
from accounts.suspension import refuse_if_suspended
from core.errors import Conflict, Unauthorized


def demo_tenant() -> Tenant:
    return Tenant.objects.get_or_create(is_demo=True)[0]


def sign_up(email: str, password: str, role: Role = Role.ADMIN) -> User:
    try:
        return User.objects.create_user(email, password, role)
    except IntegrityError:
        raise Conflict("An account with this email already exists.") from None


def log_in(email: str, password: str) -> User:
    # `authenticate` hashes the password even for an unknown address, so timing tells nothing.
    user = authenticate(email=email, password=password)
    if not isinstance(user, User):
        raise Unauthorized("Invalid email or password.")
    refuse_if_suspended(user.tenant)
    user.last_login = user.last_seen_at = timezone.now()
    user.save(update_fields=["last_login", "last_seen_at"])
    return user


def use_refresh_token(token: str) -> User:
    user = tokens.holder(token, RefreshToken)
    if user is None:
        raise Unauthorized("Invalid or expired refresh token")
    user.last_seen_at = timezone.now()
    user.save(update_fields=["last_seen_at"])
    return user
