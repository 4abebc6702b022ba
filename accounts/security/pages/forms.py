from typing import Any

from django import forms

from accounts.pages.forms import PASSWORD_HELP, code_field, password_field
from accounts.security import serializers
from core.pages.forms import PageForm


def _current_password(help_text: str = "") -> forms.CharField:
    return password_field("Current password", "current-password", help_text)


class ProfileForm(PageForm):
    serializer_class = serializers.ProfileChangeSerializer
    name = forms.CharField(widget=forms.TextInput({"autocomplete": "name"}))
    email = forms.CharField(widget=forms.EmailInput({"autocomplete": "username"}))
    current_password = _current_password("Needed only to change your email address.")

    def api_data(self) -> dict[str, Any]:
        """An emptied field is sent too: a name is then removed, and an address refused."""
        return super().api_data() | {
            key: self.cleaned_data.get(key, "") for key in ("name", "email")
        }


class CurrentPasswordForm(PageForm):
    serializer_class = serializers.CurrentPasswordSerializer
    current_password = _current_password()


class PasswordChangeForm(PageForm):
    serializer_class = serializers.PasswordChangeSerializer
    current_password = _current_password()
    new_password = password_field("New password", "new-password", PASSWORD_HELP)


class AppCodeForm(PageForm):
    serializer_class = serializers.AppCodeSerializer
    totp_code = code_field("The six digits that the app now shows.", inputmode="numeric")


class BothFactorsForm(PageForm):
    serializer_class = serializers.BothFactorsSerializer
    current_password = _current_password()
    totp_code = code_field()
