"""The dashboard's Fairness page."""

from typing import Any

from django.http import HttpRequest

from accounts.pages.base import DashboardView
from accounts.rights import Right
from core import charts
from sessions_app.analytics.figures import sessions_of
from sessions_app.analytics.forms import DEFAULT_RANGE, RANGES, range_query
from sessions_app.fairness import report, wording
from sessions_app.fairness.forms import ParityForm
from sessions_app.fairness.groups import Kind

SESSIONS_READ_FOR_KEYS = 200
MOST_KEYS_OFFERED = 30


class FairnessView(DashboardView):
    template_name = "dashboard/fairness/page.html"
    shows_environment = True
    right = Right.READ_REPORTS

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        asked = {name: value for name, value in request.GET.dict().items() if value}
        preset = asked["range"] if asked.get("range") in RANGES else DEFAULT_RANGE
        has_dates = "date_from" in asked or "date_to" in asked
        form = ParityForm(asked if has_dates else range_query(preset) | asked)
        controls = {
            "form": form,
            "ranges": RANGES,
            "preset": None if has_dates else preset,
            "keys": self._recent_keys(),
        }
        if not form.is_valid():
            return self.show(400, **controls)
        # A date input shows nothing for any spelling but its own.
        form.data = {name: str(value) for name, value in form.validated.items()}
        query: dict[str, Any] = {**form.validated, "environment": self.environment}
        found = report.parity(self.tenant, **query)
        headline, detail = wording.conclusion(found)
        return self.show(
            200,
            **controls,
            report=found,
            headline=headline,
            detail=detail,
            cap=wording.cap(found),
            chart=charts.intervals(
                "Pass rate by group",
                [_estimate(group) for group in found["groups"]],
                headings=("Group", "Pass rate"),
            ),
        )

    def _recent_keys(self) -> list[str]:
        newest = sessions_of(self.tenant, self.environment).sessions.order_by("-created_at")
        labels = newest.values_list("metadata", flat=True)[:SESSIONS_READ_FOR_KEYS]
        return sorted({key for metadata in labels for key in metadata})[:MOST_KEYS_OFFERED]


def _estimate(group: dict[str, Any]) -> charts.Estimate:
    tone: charts.Tone = "accent"
    if group["is_too_small"] or group["kind"] != Kind.VALUE:
        tone = "neutral"
    elif group["gap"] and group["gap"]["is_flagged"]:
        tone = "danger" if group["gap"]["is_beyond_chance"] else "warning"
    note = f"{group['pass_count']:,} of {group['session_count']:,}. {wording.standing(group)}"
    low, high = group["interval"]["low"], group["interval"]["high"]
    return charts.Estimate(group["label"], group["pass_rate"], low, high, note, tone)
