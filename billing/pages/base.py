from typing import Any

from django.conf import settings
from django.urls import reverse

from accounts.pages.base import DashboardView
from accounts.rights import Right
from billing import services


class BillingView(DashboardView):
    right = Right.MANAGE

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        subscription = services.subscription_of(self.tenant)
        return super().get_context_data(
            subscription=subscription,
            takes_cards=bool(settings.STRIPE_SECRET_KEY),
            pays_by_card=services.pays_by_card(subscription),
            card=services.card_of(self.tenant),
            **context,
        )

    def failure_url(self) -> str:
        return reverse("dashboard:billing")
