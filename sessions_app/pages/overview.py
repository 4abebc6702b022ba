from typing import Any

from django.utils import timezone

from accounts.pages.base import DashboardView
from accounts.rights import Right
from billing.services import subscription_of
from sessions_app.analytics import figures, queries, trend_charts
from sessions_app.analytics.periods import DAILY
from sessions_app.pages.checklist import NEW_KEY, progress_context
from sessions_app.pages.curl import curl_line
from sessions_app.services.checklist import is_checklist_dismissed
from sessions_app.services.sessions import list_sessions

LATEST = 8


class FiguresView(DashboardView):
    """The part of the overview that updates by itself."""

    right = Right.READ_SESSIONS
    template_name = "dashboard/overview/_figures.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        sessions = figures.sessions_of(self.tenant, self.environment)
        latest = list(list_sessions(sessions)[:LATEST])
        today = timezone.now().date()
        first = DAILY.default_start(today)
        sums = figures.sums_by(sessions.between(first), DAILY.unit)
        summary, days = queries.summary_of(sums), queries.points_of(sums, DAILY, first, today)
        summary["today"] = days[-1]["session_count"]
        if summary["session_count"]:
            context["volume"] = trend_charts.volume(days)
        return super().get_context_data(
            latest=latest,
            days=DAILY.default_count,
            summary=summary,
            ended=figures.ended_count(summary),
            subscription=subscription_of(self.tenant),
            **context,
        )


class OverviewView(FiguresView):
    template_name = "dashboard/overview/overview.html"
    shows_environment = True

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        if Right.INTEGRATE in self.user.rights and not is_checklist_dismissed(self.user):
            new_key = self.take_once(NEW_KEY)
            context |= progress_context(self.request, self.tenant)
            context |= {"new_key": new_key, "curl": curl_line(self.request, **new_key or {})}
        return super().get_context_data(**context)
