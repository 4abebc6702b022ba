"""Charges a stored order's card once, however often a try is cut short."""

import logging
import time
from datetime import timedelta

from django.conf import settings
from django.db.models import F, Q
from django.utils import timezone
from django_scopes import scope, scopes_disabled

from billing import gateway
from billing.errors import PaymentFailed, StripeUnavailable
from billing.models import Order, OrderStatus
from billing.services import orders

logger = logging.getLogger(__name__)

RETRY_EVERY = timedelta(minutes=1)
# The gap between these lets the last try end before the order is given up.
STOP_TRYING_AFTER = timedelta(minutes=55)
GIVE_UP_AFTER = timedelta(hours=1)
SECONDS_PER_RUN = 20
ORDERS_PER_RUN = 200
FAILED = ("requires_payment_method", "requires_action", "canceled")


def settle(order: Order) -> None:
    """Try to end the order. It stays `charging` for as long as Stripe's answer is unknown."""
    now = timezone.now()
    with scope(tenant=order.tenant):
        row = Order.objects.filter(pk=order.pk)
        first_try = bool(row.filter(first_tried_at=None).update(first_tried_at=now))
        row.update(last_tried_at=now)
        order.refresh_from_db()
    if order.status != OrderStatus.CHARGING:
        return
    age = now - (order.first_tried_at or now)
    try:
        if not first_try and (intent := gateway.find_charge(order)):
            record(order, intent)
        elif order.invoice and order.invoice.paid_at:
            orders.decline(order, "The invoice was paid another way.")
        elif age < STOP_TRYING_AFTER:
            record(order, gateway.charge(order, first_try=first_try))
        elif age >= GIVE_UP_AFTER:
            orders.decline(order, "The payment service was not available.")
    except PaymentFailed as refusal:
        orders.decline(order, str(refusal.detail))
    except StripeUnavailable:
        logger.warning("Order %s has no answer from Stripe yet", order.pk)


def record(order: Order, intent: gateway.Object) -> None:
    if intent["status"] == "succeeded":
        orders.complete(order, intent["id"])
    elif intent["status"] in FAILED:
        error = intent.get("last_payment_error") or {}
        orders.decline(order, error.get("message") or "Your card was declined.")


def settle_open_orders() -> None:
    """Charge renewals, and finish the orders that a crash or a time-out left open."""
    if not settings.STRIPE_SECRET_KEY:
        return
    untouched = Q(last_tried_at=None) | Q(last_tried_at__lte=timezone.now() - RETRY_EVERY)
    with scopes_disabled():
        waiting = Order.objects.filter(untouched, status=OrderStatus.CHARGING)
        batch = list(waiting.order_by(F("last_tried_at").asc(nulls_first=True))[:ORDERS_PER_RUN])
    deadline = time.monotonic() + SECONDS_PER_RUN
    for order in batch:
        if time.monotonic() > deadline:
            return
        settle(order)
