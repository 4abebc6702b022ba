"""Every billing rule. The API, pages, commands and jobs all call these."""

from billing.services.invoices import mark_paid, revenue
from billing.services.quota import give_back, take_unit
from billing.services.subscriptions import subscription_of

__all__ = ["give_back", "mark_paid", "revenue", "subscription_of", "take_unit"]
