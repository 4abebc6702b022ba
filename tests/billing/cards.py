"""Saves a card through the stand-in's Checkout."""

import json

from rest_framework.test import APIClient

from tests.billing.stripe_stand_in import signature

GOOD = "4242424242424242"


def send(event, **signing):
    body = json.dumps(event)
    headers = {"Stripe-Signature": signature(body, **signing)}
    url = "/api/v1/billing/stripe/events"
    return APIClient().post(url, body, content_type="application/json", headers=headers).status_code


def enter_card(customer, stripe, number=GOOD):
    checkout = customer.post("checkout", {"success_url": "https://example.com/billing"})
    return stripe.finish_checkout(checkout.json()["checkout_url"], number)


def save_card(customer, stripe, number=GOOD):
    assert send(enter_card(customer, stripe, number)) == 204
