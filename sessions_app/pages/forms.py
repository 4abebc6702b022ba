from django import forms

from core.pages.forms import PageForm
from sessions_app.capture import sample_captures
from sessions_app.models import Decision, Status
from sessions_app.serializers import SessionFilterSerializer


class SessionFilterForm(PageForm):
    """Plain text throughout, so that an address is read just as the API would read it."""

    serializer_class = SessionFilterSerializer

    search = forms.CharField(
        widget=forms.SearchInput({"placeholder": "Session ID or anything in the metadata"})
    )
    status = forms.CharField(widget=forms.Select(choices=[("", "Any"), *Status.choices]))
    decision = forms.CharField(widget=forms.Select(choices=[("", "Any"), *Decision.choices]))
    date_from = forms.CharField(label="From (UTC)", widget=forms.TextInput({"type": "date"}))
    date_to = forms.CharField(label="To (UTC)", widget=forms.TextInput({"type": "date"}))

    def is_valid(self) -> bool:
        is_valid = super().is_valid()
        self._show_what_was_meant(is_valid)
        return is_valid

    def _show_what_was_meant(self, is_valid: bool) -> None:
        """A date input or a list shows nothing for any spelling but its own."""
        if is_valid:
            self.data = {name: str(value) for name, value in self.validated.items()}
            return
        for name in ("date_from", "date_to"):
            if name in self.errors:
                self.fields[name].widget = forms.TextInput()
                messages = [
                    str(text).replace("date_to", "the last day") for text in self.errors[name]
                ]
                self.errors[name] = self.error_class(messages)


class TestSessionForm(forms.Form):
    """Without a sample, the session waits for a phone."""

    sample = forms.ChoiceField(
        choices=[(name, name) for name in sample_captures.NAMES], required=False
    )
