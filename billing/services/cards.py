"""Saving and removing a card. Call these outside any transaction."""

from datetime import datetime
from uuid import UUID, uuid4

from django.conf import settings
from django_scopes import scopes_disabled

from accounts.models import Tenant
from billing import gateway
from billing.models import Card, Subscription
from billing.services.payers import card_of
from billing.services.subscriptions import locked, subscription_of
from core.audit.services import audit
from core.errors import Conflict


def start_checkout(
    tenant: Tenant, success_url: str, cancel_url: str = "", operation: UUID | None = None
) -> str:
    """The address of the Stripe page on which the partner saves a card."""
    if not settings.STRIPE_SECRET_KEY:
        raise Conflict("This server takes no cards: purchases are paid by invoice.")
    return gateway.create_checkout(
        _customer(tenant), success_url, cancel_url or success_url, str(operation or uuid4())
    )


def _customer(tenant: Tenant) -> str:
    if known := subscription_of(tenant).stripe_customer:
        return known
    created = gateway.create_customer(str(tenant.pk))
    with locked(tenant) as subscription:
        subscription.stripe_customer = subscription.stripe_customer or created
        subscription.save()
        return subscription.stripe_customer


def save_card(customer: str, setup_intent: str, saved_at: datetime) -> None:
    """Keep the card of a finished Checkout, unless a later one has been heard of."""
    with scopes_disabled():
        subscription = Subscription.objects.filter(stripe_customer=customer).first()
    if subscription is None:
        return
    method = gateway.saved_payment_method(setup_intent)
    if method is None or method["customer"] != customer or method["type"] != "card":
        return
    tenant = subscription.tenant
    shown = {name: method["card"][name] for name in ("brand", "last4", "exp_month", "exp_year")}
    with locked(tenant):
        if not Card.objects.filter(saved_at__gt=saved_at, tenant=tenant).exists():
            Card(
                tenant=tenant, stripe_payment_method=method["id"], saved_at=saved_at, **shown
            ).save()
            audit(tenant.pk, "billing.card_saved", brand=shown["brand"])


def remove_card(tenant: Tenant) -> None:
    if card := card_of(tenant):
        if settings.STRIPE_SECRET_KEY:
            gateway.detach(card.stripe_payment_method)
        forget_card(card.stripe_payment_method)
        audit(tenant.pk, "billing.card_removed")


def forget_card(payment_method: str) -> None:
    # The row and its time stay, so that a replayed event cannot bring an older card back.
    with scopes_disabled():
        Card.objects.filter(stripe_payment_method=payment_method).update(stripe_payment_method="")
