"""What closing an account means for its money."""

from django.db.models import QuerySet
from django_scopes import scope

from accounts.models import Tenant
from billing.models import Invoice, Order, OrderStatus, Plan, Tier
from billing.services.cards import remove_card
from billing.services.subscriptions import locked
from core.errors import Conflict


def unpaid_invoices(tenant: Tenant) -> QuerySet[Invoice]:
    """They stay due. They do not stand in the way of closing, which a debt must not prevent."""
    with scope(tenant=tenant):
        return Invoice.objects.filter(paid_at=None).order_by("number")


def stop_billing(tenant: Tenant) -> None:
    """In the caller's transaction. Credits and the rest of the month lapse."""
    with locked(tenant) as subscription:
        if Order.objects.filter(status=OrderStatus.CHARGING).exists():
            raise Conflict("A card payment is under way. Close the account once it has ended.")
        subscription.plan, subscription.credits = Plan.objects.get(tier=Tier.SANDBOX), 0
        subscription.save()


def forget_payer(tenant: Tenant) -> None:
    """Calls Stripe, so it belongs outside any transaction."""
    remove_card(tenant)
    with scope(tenant=tenant):
        Order.objects.update(stripe_payment_method="")
