from django import forms

from accounts import passwords, serializers
from core.pages.forms import PageForm

PASSWORD_HELP = (
    f"At least {passwords.MIN_LENGTH} characters, with both cases, a number and a symbol."
)


def _email() -> forms.CharField:
    attributes = {"autocomplete": "username", "autofocus": True, "spellcheck": "false"}
    return forms.CharField(label="Email", widget=forms.EmailInput(attributes))


def _password(label: str, purpose: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": purpose})
    return forms.CharField(label=label, strip=False, widget=widget, help_text=help_text)


class SignUpForm(PageForm):
    serializer_class = serializers.SignupSerializer
    email = _email()
    password = _password("Password", "new-password", PASSWORD_HELP)


class SignInForm(PageForm):
    serializer_class = serializers.SignInSerializer
    email = _email()
    password = _password("Password", "current-password")


class ForgotPasswordForm(PageForm):
    serializer_class = serializers.EmailSerializer
    email = _email()


class NewPasswordForm(PageForm):
    serializer_class = serializers.NewPasswordSerializer
    password = _password("New password", "new-password", PASSWORD_HELP)
