import shlex
from typing import Any
from uuid import UUID

from django.db.models import Case, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from accounts.keys import services, usage
from accounts.keys.forms import NewApiKeyForm
from accounts.models import ApiKey
from accounts.pages.base import DashboardView
from accounts.rights import Right
from core.pages.paging import page_of
from core.urls_public import absolute_url

NEW_KEY = "api-key"


class ApiKeysView(DashboardView):
    right = Right.INTEGRATE
    template_name = "accounts/api_keys.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = NewApiKeyForm(initial={"environment": self.environment})
        new_key = self.take_once(NEW_KEY)
        return self.show(form=form, new_key=new_key, example=new_key and self._example(new_key))

    def post(self, request: HttpRequest) -> HttpResponse:
        form = NewApiKeyForm(request.POST)
        if form.is_valid():
            with form.catching():
                api_key, secret = services.create_api_key(self.tenant, **form.validated)
                shown = {"key": api_key.key, "secret": secret, "environment": api_key.environment}
                self.keep_once(NEW_KEY, shown)
                return self.go_to(request.path)
        return self.show(400, form=form)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        active_first = Case(When(revoked_at=None, then=0), default=1)
        keys = usage.with_recent_calls(ApiKey.objects.all())
        page = page_of(self.request, keys.order_by(active_first, "-created_at", "id"))
        return super().get_context_data(page=page, **kwargs)

    def _example(self, new_key: dict[str, Any]) -> str:
        lines = (
            f"curl {shlex.quote(absolute_url(self.request, '/api/v1/sessions'))}",
            f"-H 'X-API-Key: {new_key['key']}'",
            f"-H 'X-API-Secret: {new_key['secret']}'",
            "-H 'Content-Type: application/json'",
            """-d '{"return_url": "https://example.com/done"}'""",
        )
        return " \\\n  ".join(lines)


class RevokeApiKeyView(DashboardView):
    right = Right.INTEGRATE
    http_method_names = ["post"]

    def post(self, request: HttpRequest, key_id: UUID) -> HttpResponse:
        api_key = get_object_or_404(ApiKey.objects.all(), pk=key_id)
        services.revoke_api_key(api_key)
        message = f"The key ending in {api_key.last_four} is revoked."
        return self.done(message, reverse("dashboard:api-keys"))
