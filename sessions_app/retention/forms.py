from django import forms

from accounts.pages.forms import password_field
from core.pages.forms import PageForm
from sessions_app.retention import serializers

DIGITS = {"inputmode": "numeric", "autocomplete": "off"}


class RetentionForm(PageForm):
    serializer_class = serializers.RetentionSerializer

    capture_days = forms.CharField(
        label="Delete captures after (days)",
        help_text="From 1 to 90, counted from a session's start. It applies to existing sessions.",
        widget=forms.TextInput(DIGITS),
    )
    claim_days = forms.CharField(
        label="Keep claimed sessions for (days)",
        help_text="From 30 to 1825, which is 5 years. Existing claims keep their dates.",
        widget=forms.TextInput(DIGITS),
    )


class ClaimForm(PageForm):
    serializer_class = serializers.ClaimSerializer

    days = forms.CharField(
        label="Keep for (days from now)",
        help_text="From 30 to 1825, which is 5 years.",
        widget=forms.TextInput(DIGITS),
    )


class CloseForm(PageForm):
    serializer_class = serializers.CloseAccountSerializer

    password = password_field("Your password", "current-password")
