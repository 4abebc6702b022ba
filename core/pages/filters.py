"""The forms above a list, which are sent in its address."""

from typing import Any

from django import forms

from core.pages.forms import PageForm


def day_field(label: str) -> forms.CharField:
    return forms.CharField(label=label, widget=forms.TextInput({"type": "date"}))


class FilterForm(PageForm):
    """Plain text throughout, so that an address is read just as the API would read it."""

    @property
    def filters(self) -> dict[str, Any]:
        return {name: self.validated[name] for name in self.fields if name in self.validated}

    def is_valid(self) -> bool:
        """A date input or a list shows nothing for any spelling but its own."""
        is_valid = super().is_valid()
        if is_valid:
            self.data = {name: _spelled(value) for name, value in self.filters.items()}
        else:
            self._show_wrong_days_as_typed()
        return is_valid

    def _show_wrong_days_as_typed(self) -> None:
        for name in self.errors.keys() & {"date_from", "date_to"}:
            self.fields[name].widget = forms.TextInput()
            messages = [str(text).replace("date_to", "the last day") for text in self.errors[name]]
            self.errors[name] = self.error_class(messages)


def _spelled(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)
