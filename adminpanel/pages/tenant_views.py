from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse

from accounts import suspension
from accounts.models import Environment
from accounts.pages.base import MasterAdminView
from adminpanel import tenants
from adminpanel.pages.forms import TenantFilterForm
from core.charts.rendering import written
from core.pages.paging import page_of
from sessions_app.pages.forms import SessionFilterForm


class TenantsView(MasterAdminView):
    template_name = "dashboard/master/tenants.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form = TenantFilterForm(request.GET)
        if not form.is_valid():
            return self.show(status=400, form=form)
        page = page_of(request, tenants.listing(**form.validated))
        return self.show(form=form, page=page, rows=tenants.rows(page))


class TenantView(MasterAdminView):
    template_name = "dashboard/master/tenant.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        tenant = tenants.find(kwargs["tenant_id"])
        detail = tenants.detail(tenant)
        # Production first, so that the list agrees with the figures above it.
        is_sandbox = request.GET.get("sessions") == Environment.SANDBOX
        listed = Environment.SANDBOX if is_sandbox else Environment.PRODUCTION
        form = SessionFilterForm(request.GET)
        context: dict[str, Any] = {
            "detail": detail,
            "success_rate": written(detail["success_rate"] if detail["ended_count"] else None, "%"),
            "trust_score": written(
                detail["average_trust_score"] if detail["scored_count"] else None
            ),
            "listed": listed,
            "form": form,
        }
        if not form.is_valid():
            return self.show(status=400, **context)
        sessions = tenants.sessions(tenant, **form.validated, environment=listed)
        return self.show(**context, page=page_of(request, sessions))


class SuspendView(MasterAdminView):
    http_method_names = ["post"]

    def post(self, request: HttpRequest, tenant_id: str) -> HttpResponseBase:
        tenant = tenants.find(tenant_id)
        suspension.suspend(tenant, by=self.user)
        return self.done("Tenant suspended.", reverse("dashboard:tenant", args=[tenant.pk]))


class RestoreView(MasterAdminView):
    http_method_names = ["post"]

    def post(self, request: HttpRequest, tenant_id: str) -> HttpResponseBase:
        tenant = tenants.find(tenant_id)
        suspension.restore(tenant)
        return self.done("Tenant restored.", reverse("dashboard:tenant", args=[tenant.pk]))
