from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError as DjangoValidationError
from django.core.validators import validate_email
from rest_framework import serializers

from accounts import passwords
from accounts.models import Environment, User
from core.fields import ChoiceField, TextField


class EmailField(TextField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=254, **kwargs)

    def to_internal_value(self, data: Any) -> str:
        email = User.objects.normalize_email(super().to_internal_value(data))
        try:
            validate_email(email)
        except DjangoValidationError:
            raise serializers.ValidationError(
                "Must be an email address of at most 254 characters, such as you@example.com."
            ) from None
        return email


class CodeField(TextField):
    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("help_text", "The authenticator app's six digits, or a recovery code.")
        super().__init__(max_length=64, **kwargs)


class CodeSerializer(serializers.Serializer[Any]):
    totp_code = CodeField()


class LoginSerializer(serializers.Serializer[Any]):
    """Checks only the password's length: any other wrong password is a 401."""

    email = EmailField()
    password = TextField(
        min_length=passwords.MIN_LENGTH, max_length=passwords.MAX_LENGTH, trim_whitespace=False
    )
    totp_code = CodeField(required=False, allow_blank=True, allow_null=True)


class SignInSerializer(LoginSerializer):
    """On the page, a password that is too short is as wrong as any other."""

    password = TextField(max_length=passwords.MAX_LENGTH, trim_whitespace=False)


class EmailSerializer(serializers.Serializer[Any]):
    email = EmailField()


class NewPasswordSerializer(serializers.Serializer[Any]):
    password = TextField(trim_whitespace=False, validators=[validate_password])


class SignupSerializer(EmailSerializer, NewPasswordSerializer):
    pass


class RefreshSerializer(serializers.Serializer[Any]):
    refresh_token = TextField()


class EnvironmentSerializer(serializers.Serializer[Any]):
    environment = ChoiceField(Environment.values)


class UserSerializer(serializers.Serializer[User]):
    user_id = serializers.UUIDField(source="id")
    tenant_id = serializers.UUIDField()
    email = serializers.CharField()
    role = serializers.CharField()


class TokensSerializer(serializers.Serializer[Any]):
    access_token = serializers.CharField(help_text="Lasts an hour.")
    refresh_token = serializers.CharField(help_text="Works once, within 30 days.")
    token_type = serializers.CharField()


class LoggedInSerializer(TokensSerializer):
    user = UserSerializer()
