from datetime import timedelta

from billing.services import charges, subscriptions
from core.jobs.registry import JobKind, register

RENEW = register(
    JobKind(
        name="billing.renew",
        work=subscriptions.renew_due_subscriptions,
        every=timedelta(minutes=1),
    )
)

SETTLE_ORDERS = register(
    JobKind(
        name="billing.settle_orders",
        work=charges.settle_open_orders,
        every=timedelta(seconds=15),
    )
)
