"""What a signed-in user shows again before a sensitive change. Wrong tries count to the lock."""

from django.http import HttpRequest
from rest_framework.exceptions import ValidationError

from accounts.models import User
from accounts.security import lockout
from core import throttling


def require_password(user: User, password: str) -> None:
    with lockout.guess(user):
        if not user.check_password(password):
            refusal = ValidationError({"current_password": "That is not your current password."})
            raise lockout.WrongGuess("current_password", refusal)


def spend_allowance(request: HttpRequest, user: User) -> None:
    """Even a right password costs a slow hash, and perhaps a mail."""
    throttling.count(request, f"user:{user.pk}", category="auth")
