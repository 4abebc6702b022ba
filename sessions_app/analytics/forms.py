"""The Analytics page's forms. The API's serializers hold their rules."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils import timezone

from core.pages.forms import PageForm
from sessions_app.analytics.periods import MONTHLY
from sessions_app.analytics.serializers import ExportQuery, TrendQuery

# A link to one of these stays relative to today. Each has its label and its usual period.
RANGES = {
    "7d": ("7 days", "daily"),
    "30d": ("30 days", "daily"),
    "90d": ("90 days", "weekly"),
    "12m": ("12 months", "monthly"),
}
DEFAULT_RANGE = "30d"
PLAIN_NAMES = {
    "date_from": "the first day",
    "date_to": "the last day",
    "Set include_analytics or include_sessions": "Tick daily figures, sessions or both",
}


def range_query(name: str) -> dict[str, str]:
    today = timezone.now().date()
    first = MONTHLY.default_start(today) if name == "12m" else _days_back(today, int(name[:-1]))
    return {"date_from": str(first), "date_to": str(today), "period": RANGES[name][1]}


def _days_back(last: date, days: int) -> date:
    return last - timedelta(days=days - 1)


def day_field(label: str) -> forms.CharField:
    return forms.CharField(label=label, widget=forms.TextInput({"type": "date"}))


class DatedForm(PageForm):
    def clean(self) -> dict[str, Any] | None:
        """The API's messages name its fields, which the page calls otherwise."""
        cleaned = super().clean()
        for name, errors in self.errors.items():
            self.errors[name] = self.error_class([_reworded(str(text)) for text in errors])
        return cleaned


def _reworded(message: str) -> str:
    for name, words in PLAIN_NAMES.items():
        message = message.replace(name, words)
    return message


class RangeForm(DatedForm):
    serializer_class = TrendQuery

    date_from = day_field("From")
    date_to = day_field("To")
    period = forms.CharField(
        label="Group by",
        widget=forms.Select(choices=[("daily", "Day"), ("weekly", "Week"), ("monthly", "Month")]),
    )

    def api_data(self) -> dict[str, Any]:
        return {"period": "daily", **super().api_data()}


class ExportForm(DatedForm):
    serializer_class = ExportQuery

    date_from = day_field("From")
    date_to = day_field("To")
    include_analytics = forms.BooleanField(
        label="Daily figures", help_text="Counts, success rate and average score for each day."
    )
    include_sessions = forms.BooleanField(
        label="Sessions", help_text="A row for each session, with its scores and your metadata."
    )
    format = forms.CharField(
        label="Format",
        widget=forms.RadioSelect(
            choices=[("csv", "CSV, for a spreadsheet"), ("json", "JSON, for a program")]
        ),
    )
