"""Whether a tenant pays by card or by invoice."""

from decimal import Decimal

from django.conf import settings
from django_scopes import scope

from accounts.models import Tenant
from billing.models import Card, Subscription

SMALLEST_CHARGE = Decimal("0.50")  # Stripe refuses less.


def pays_by_card(subscription: Subscription) -> bool:
    return bool(settings.STRIPE_SECRET_KEY) and not subscription.pays_by_invoice


def card_of(tenant: Tenant) -> Card | None:
    with scope(tenant=tenant):
        return Card.objects.filter(tenant=tenant).exclude(stripe_payment_method="").first()
