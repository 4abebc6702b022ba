from datetime import UTC, datetime

import pytest

from tests.billing import stripe_stand_in
from tests.billing.customer import Customer


@pytest.fixture
def customer(db, time_machine, settings):
    """Signed up on 31 January 2027, so the first cycle has 28 days."""
    settings.RATE_LIMITS = {}
    time_machine.move_to(datetime(2027, 1, 31, 12, tzinfo=UTC))
    return Customer("owner@example.com", time_machine)


@pytest.fixture
def stripe(settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with stripe_stand_in.StripeStandIn() as stand_in:
        settings.STRIPE_API_BASE = stand_in.url
        settings.STRIPE_SECRET_KEY = stripe_stand_in.SECRET_KEY
        settings.STRIPE_WEBHOOK_SECRET = stripe_stand_in.WEBHOOK_SECRET
        yield stand_in
        stand_in.shutdown()
