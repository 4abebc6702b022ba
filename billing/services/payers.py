"""Whether a tenant pays by card or by invoice."""

from decimal import Decimal

from django.conf import settings
from django_scopes import scope

from accounts.models import Tenant
from billing.models import Card, Invoice, Order, OrderKind, Subscription

SMALLEST_CHARGE = Decimal("0.50")  # Stripe refuses less.


def pays_by_card(subscription: Subscription) -> bool:
    return bool(settings.STRIPE_SECRET_KEY) and not subscription.pays_by_invoice


def card_of(tenant: Tenant) -> Card | None:
    with scope(tenant=tenant):
        return Card.objects.filter(tenant=tenant).first()


def order_payment(subscription: Subscription, card: Card, invoice: Invoice) -> Order:
    """Store the intent to pay `invoice`. The charge follows outside the transaction."""
    return Order.objects.create(
        tenant=subscription.tenant,
        kind=OrderKind.INVOICE_PAYMENT,
        invoice=invoice,
        amount=invoice.amount,
        stripe_customer=subscription.stripe_customer,
        stripe_payment_method=card.stripe_payment_method,
    )
