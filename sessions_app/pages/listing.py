from typing import Any

from accounts.models import Environment
from accounts.pages.base import DashboardView
from accounts.rights import Right
from core.pages.paging import page_of
from sessions_app.analytics.figures import sessions_of
from sessions_app.pages.forms import SessionFilterForm
from sessions_app.rollups.listing import Listing
from sessions_app.services.sessions import list_sessions


class SessionsView(DashboardView):
    template_name = "dashboard/sessions/list.html"
    partial_template_name = "dashboard/sessions/_results.html"
    shows_environment = True
    right = Right.READ_SESSIONS

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        form = SessionFilterForm(self.request.GET)
        if form.is_valid():
            sessions = list_sessions(sessions_of(self.tenant, self.environment), **form.validated)
            page = page_of(self.request, sessions)
            context |= {"page": page, "is_filtered": bool(form.validated)}
            if form.validated and not page.paginator.count:
                (other,) = set(Environment.values) - {self.environment}
                elsewhere = Listing.of(sessions_of(self.tenant, other), **form.validated)
                context["match_elsewhere"] = next(iter(elsewhere[:1]), None)
        return super().get_context_data(form=form, **context)
