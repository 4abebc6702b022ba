"""What a new password must look like."""

import unicodedata
from collections.abc import Callable

from django.core.exceptions import ValidationError

MIN_LENGTH = 8
MAX_LENGTH = 128

_REQUIRED: dict[str, Callable[[str], bool]] = {
    "an uppercase letter": str.isupper,
    "a lowercase letter": str.islower,
    "a number": str.isdigit,
    "a special character": lambda character: not (character.isalnum() or character.isspace()),
}


def normalize(password: str) -> str:
    """Keyboards differ on whether "é" is one character or two; both must log in."""
    return unicodedata.normalize("NFKC", password)


class PasswordRules:
    """The validator in AUTH_PASSWORD_VALIDATORS, so the API and the command line agree."""

    def validate(self, password: str, user: object = None) -> None:
        if not MIN_LENGTH <= len(password) <= MAX_LENGTH:
            raise ValidationError(f"Must be {MIN_LENGTH} to {MAX_LENGTH} characters long.")
        composed = normalize(password)
        missing = [name for name, test in _REQUIRED.items() if not any(map(test, composed))]
        if missing:
            raise ValidationError(f"Must contain {' and '.join(missing)}.")

    def get_help_text(self) -> str:
        return f"Use {MIN_LENGTH} to {MAX_LENGTH} characters, with {', '.join(_REQUIRED)}."
