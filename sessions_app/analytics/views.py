"""The dashboard's Analytics page and its export."""

from collections import Counter
from datetime import date, timedelta
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlencode

from accounts.pages.base import DashboardView
from accounts.rights import Right
from sessions_app.analytics import breakdown_charts, figures, headline, queries, trend_charts
from sessions_app.analytics.breakdowns import TOPICS
from sessions_app.analytics.export import Export
from sessions_app.analytics.forms import DEFAULT_RANGE, RANGES, ExportForm, RangeForm, range_query
from sessions_app.analytics.periods import PERIODS, Period
from sessions_app.rollups.selection import Selection, one_snapshot


class AnalyticsView(DashboardView):
    right = Right.READ_REPORTS
    template_name = "dashboard/analytics/page.html"
    shows_environment = True

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        asked = request.GET.dict()
        preset = asked["range"] if asked.get("range") in RANGES else DEFAULT_RANGE
        has_dates = asked.get("date_from") or asked.get("date_to")
        given = {name: value for name, value in asked.items() if value}
        form = RangeForm(asked if has_dates else range_query(preset) | given)
        controls: dict[str, Any] = {
            "form": form,
            "ranges": RANGES,
            "preset": None if has_dates else preset,
        }
        if not form.is_valid():
            return self.show(status=400, **controls)
        query = form.validated
        period, first, last = query["period"], query["date_from"], query["date_to"]
        # A date input shows nothing for any spelling but its own.
        name = next(name for name, known in PERIODS.items() if known is period)
        form.data = {"date_from": str(first), "date_to": str(last), "period": name}
        return self.show(**controls, **self._report(period, first, last))

    @one_snapshot()
    def _report(self, period: Period, first: date, last: date) -> dict[str, Any]:
        everything = figures.sessions_of(self.tenant, self.environment)
        sessions = everything.between(first, last)
        sums = figures.sums_by(sessions, period.unit)
        summary = queries.summary_of(sums)
        query = urlencode(
            {"environment": self.environment, "date_from": str(first), "date_to": str(last)}
        )
        about = {"first": first, "last": last, "query": query, "unit": period.unit}
        if not summary["session_count"]:
            return {**about, "has_older": everything.sessions.exists()}
        points = queries.points_of(sums, period, first, last)
        sessions = sessions.reading_ahead(*TOPICS)
        return {
            **about,
            "headline": headline.compared(summary, _summary_before(everything, first, last)),
            "days": (last - first).days + 1,
            "volume": trend_charts.volume(points, period),
            "success_rate": trend_charts.success_rate(points, period),
            "trust_score": trend_charts.trust_score(points, period),
            "outcomes": breakdown_charts.outcomes(
                summary, f"{reverse('dashboard:sessions')}?{query}"
            ),
            "score_spread": breakdown_charts.score_spread(sessions),
            "funnel": breakdown_charts.funnel(sessions),
            "failed_checks": breakdown_charts.failed_checks(sessions),
            "causes": breakdown_charts.unsettled_causes(sessions),
            "platforms": breakdown_charts.platforms(sessions),
        }


def _summary_before(sessions: Selection, first: date, last: date) -> dict[str, Any]:
    """Of as many days, just before `first`."""
    length = last - first + timedelta(days=1)
    if first - date.min < length:
        return figures.finished(Counter())
    return figures.summary(sessions.between(first - length, last - length))


class ExportView(DashboardView):
    """Shows the form, and answers it with the file."""

    right = Right.READ_REPORTS
    template_name = "dashboard/analytics/export.html"
    shows_environment = True

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "format" not in request.GET:
            usual = {**range_query(DEFAULT_RANGE), "format": "csv", "include_analytics": True}
            return self.show(form=ExportForm(initial=usual | request.GET.dict()))
        form = ExportForm(request.GET)
        if not form.is_valid():
            return self.show(status=400, form=form)
        query = {**form.validated, "environment": self.environment}
        extension = query.pop("format")
        export = Export(figures.sessions_of(self.tenant, self.environment), **query)
        return export.download(request, extension)
