from typing import Any

from django.http import HttpRequest

from accounts.pages.base import MasterAdminView
from adminpanel.operations import activity
from adminpanel.operations.forms import ActivityFilterForm
from core.jobs import workers
from core.pages.paging import page_of


class WorkersView(MasterAdminView):
    template_name = "dashboard/operations/workers.html"
    partial_template_name = "dashboard/operations/_activity.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form = ActivityFilterForm(request.GET)
        context = {"form": form, "workers": workers.alive(), "kept_days": activity.KEPT_FOR.days}
        if not form.is_valid():
            return self.show(400, **context)
        page = page_of(request, activity.listing(**form.validated))
        return self.show(200, page=page, **context)
