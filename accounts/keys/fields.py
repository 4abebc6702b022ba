"""The limits of a key, as people write them."""

import unicodedata
from datetime import UTC, datetime, time, timedelta
from typing import Any

from django.utils import timezone
from rest_framework import serializers

from accounts.rights import SCOPES
from core.fields import ChoiceField, DateField, TextField

LONGEST_LIFE = timedelta(days=3653)


class NameField(TextField):
    """One line of text."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=100, allow_blank=True, **kwargs)

    def to_internal_value(self, data: Any) -> str:
        name = " ".join(super().to_internal_value(data).split())
        if any(unicodedata.category(letter) == "Cc" for letter in name):
            raise serializers.ValidationError("Must not hold control characters.")
        return name


class ScopesField(serializers.ListField):
    child = ChoiceField([scope.value for scope in SCOPES])
    default_error_messages = {"empty": "Choose at least one scope."}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(allow_empty=False, **kwargs)

    def to_internal_value(self, data: Any) -> list[str]:
        if isinstance(data, list) and len(data) > 10 * len(SCOPES):
            raise serializers.ValidationError(f"There are only {len(SCOPES)} scopes.")
        chosen = super().to_internal_value(data)
        return [scope.value for scope in SCOPES if scope in chosen]


class ExpiryField(serializers.DateTimeField):
    """A moment, or a day in UTC through which the key still works."""

    default_error_messages = {
        "invalid": "Must be a day, such as 2030-01-31, or a time, such as 2030-01-31T18:00:00Z.",
        "past": "Must be in the future.",
        "far": "Must be within ten years. Leave it out for a key that never expires.",
    }

    def to_internal_value(self, value: Any) -> datetime:
        if not isinstance(value, str):
            self.fail("invalid")
        try:
            moment = self._parse(value.strip())
        except ValueError:
            self.fail("invalid")
        except OverflowError:
            self.fail("far")
        if moment <= timezone.now():
            self.fail("past")
        if moment > timezone.now() + LONGEST_LIFE:
            self.fail("far")
        return moment.astimezone(UTC)

    def _parse(self, text: str) -> datetime:
        if ":" not in text:
            day = DateField().to_internal_value(text)
            return datetime.combine(day, time(23, 59, 59, 999_000), UTC)
        moment = datetime.fromisoformat(text.upper())
        return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
