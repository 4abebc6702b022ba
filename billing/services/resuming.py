"""What the end of a suspension means for an account's money."""

from typing import Any

from accounts.models import Tenant
from billing.services.prices import quote_rest_of_cycle
from billing.services.subscriptions import bill_cycle, locked


def resume_billing(tenant: Tenant, **signal: Any) -> None:
    """Runs while the tenant is still suspended, so that the renewals which are due bill nothing."""
    with locked(tenant) as subscription:
        if subscription.is_paused:
            subscription.is_paused = False
            subscription.save()
            rest = quote_rest_of_cycle(subscription)
            bill_cycle(subscription, rest.lines, rest.period_start)
