from django import forms

from accounts import passwords, serializers
from core.pages.forms import PageForm

PASSWORD_HELP = (
    f"At least {passwords.MIN_LENGTH} characters, with both cases, a number and a symbol."
)
CODE_HELP = "The six digits in your authenticator app, or one of your recovery codes."


def _email() -> forms.CharField:
    attributes = {"autocomplete": "username", "autofocus": True, "spellcheck": "false"}
    return forms.CharField(label="Email", widget=forms.EmailInput(attributes))


def password_field(label: str, purpose: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": purpose})
    return forms.CharField(label=label, strip=False, widget=widget, help_text=help_text)


def code_field(help_text: str = CODE_HELP, **attributes: str | bool) -> forms.CharField:
    attributes |= {"autocomplete": "one-time-code", "autocapitalize": "off", "spellcheck": "false"}
    return forms.CharField(label="Code", widget=forms.TextInput(attributes), help_text=help_text)


class SignUpForm(PageForm):
    serializer_class = serializers.SignupSerializer
    email = _email()
    password = password_field("Password", "new-password", PASSWORD_HELP)


class SignInForm(PageForm):
    serializer_class = serializers.SignInSerializer
    email = _email()
    password = password_field("Password", "current-password")


class CodeForm(PageForm):
    serializer_class = serializers.CodeSerializer
    totp_code = code_field(autofocus=True)


class ForgotPasswordForm(PageForm):
    serializer_class = serializers.EmailSerializer
    email = _email()


class NewPasswordForm(PageForm):
    serializer_class = serializers.NewPasswordSerializer
    password = password_field("New password", "new-password", PASSWORD_HELP)
