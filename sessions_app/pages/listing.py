from typing import Any

from django.db.models import QuerySet

from accounts.pages.base import DashboardView
from accounts.rights import Right
from core.pages.paging import page_of
from sessions_app.filters import filtered
from sessions_app.models import Session
from sessions_app.pages.forms import SessionFilterForm
from sessions_app.services.sessions import apply_deadlines


def newest_first(environment: str) -> QuerySet[Session]:
    sessions = Session.objects.filter(environment=environment)
    apply_deadlines(sessions)
    return sessions.order_by("-created_at", "id")


class SessionsView(DashboardView):
    template_name = "dashboard/sessions/list.html"
    partial_template_name = "dashboard/sessions/_results.html"
    shows_environment = True
    right = Right.READ_SESSIONS

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        form = SessionFilterForm(self.request.GET)
        if form.is_valid():
            sessions = filtered(newest_first(self.environment), **form.validated)
            page = page_of(self.request, sessions)
            context |= {"page": page, "is_filtered": bool(form.validated)}
            if form.validated and not page.paginator.count:
                elsewhere = Session.objects.exclude(environment=self.environment)
                context["match_elsewhere"] = filtered(elsewhere, **form.validated).first()
        return super().get_context_data(form=form, **context)
