from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse

from accounts.pages.base import DashboardView
from accounts.rights import Right
from webhooks.models import Webhook


def url_of(webhook: Webhook) -> str:
    return reverse("dashboard:webhook", args=[webhook.pk])


def secret_slot(webhook: Webhook) -> str:
    return f"webhook-secret-{webhook.pk}"


class OneWebhookView(DashboardView):
    right = Right.INTEGRATE

    @cached_property
    def webhook(self) -> Webhook:
        return get_object_or_404(Webhook.objects.all(), pk=self.kwargs["webhook_id"])

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(webhook=self.webhook, **context)

    def failure_url(self) -> str:
        return url_of(self.webhook)
