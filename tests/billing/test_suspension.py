"""The customer's cycles begin on 31 January, 28 February, 31 March and 30 April."""

from datetime import UTC, datetime

import pytest

from accounts import suspension
from accounts.models import Role, Tenant
from billing import services
from billing.tasks import RENEW, SETTLE_ORDERS
from tests.billing.cards import save_card
from tests.jobs.threads import at_once
from tests.support.cast import Partner

FIRST = ("2027-01-31", "2027-02-27", 49)
SECOND = ("2027-02-28", "2027-03-30", 49)


@pytest.fixture
def on(customer):
    """Goes to a day, on which the operator may suspend or restore the customer."""
    operator = Partner("operator@example.net", Role.MASTER_ADMIN)

    def go(moment, action=None):
        customer.clock.move_to(datetime.fromisoformat(moment).replace(tzinfo=UTC))
        if action:
            operator.log_in()
            path = f"/api/v1/admin/tenants/{customer.tenant.pk}/{action}"
            assert operator.client.post(path).status_code == 200

    return go


def invoiced(customer):
    customer.log_in()
    return customer.invoices("period_start", "period_end", "amount")


@pytest.mark.parametrize("worker_runs", [True, False])
def test_the_fee_pauses_and_restoring_invoices_the_days_left(customer, on, worker_runs):
    customer.upgrade("Starter")
    services.grant_credits(customer.tenant, 5)
    customer.take(3)
    on("2027-02-10", "suspend")
    for day in ("2027-02-28", "2027-03-31") if worker_runs else ():
        on(day)
        RENEW.work()

    for _ in range(2):
        on("2027-04-20", "restore")

    rest = ("2027-04-20", "2027-04-29", 16.33)
    assert invoiced(customer) == [FIRST, rest]
    now = customer.get("subscription")
    assert (now["remaining_quota"], now["estimated_cost"]) == (1005, 16.33)
    on("2027-04-30")
    assert invoiced(customer) == [FIRST, rest, ("2027-04-30", "2027-05-30", 49)]


def test_a_card_is_charged_only_once_the_tenant_is_restored(customer, stripe, on):
    save_card(customer, stripe)
    customer.upgrade("Starter")
    on("2027-02-10", "suspend")
    on("2027-02-28")
    RENEW.work()
    SETTLE_ORDERS.work()
    assert stripe.charged_cents == [4900]

    on("2027-03-24", "restore")
    SETTLE_ORDERS.work()
    assert stripe.charged_cents == [4900, 1106]


def test_no_day_is_invoiced_twice(customer, on):
    customer.upgrade("Starter")
    for first, last in (("02-10", "02-12"), ("02-20", "03-24"), ("03-25", "03-27")):
        on(f"2027-{first}", "suspend")
        on(f"2027-{last}", "restore")

    assert invoiced(customer) == [FIRST, ("2027-03-24", "2027-03-30", 11.06)]


def test_a_cycle_that_began_before_the_suspension_is_invoiced_however_late(customer, on):
    customer.upgrade("Starter")
    Tenant.objects.filter(pk=customer.tenant.pk).update(
        suspended_at=datetime(2027, 2, 28, 9, tzinfo=UTC)
    )
    on("2027-04-29", "restore")

    assert invoiced(customer) == [FIRST, SECOND, ("2027-04-29", "2027-04-29", 1.63)]


def test_a_tenant_that_was_read_while_suspended_is_invoiced_after_its_restoration(customer, on):
    customer.upgrade("Starter")
    on("2027-02-10", "suspend")
    stale = Tenant.objects.get(pk=customer.tenant.pk)
    on("2027-02-27T23:59", "restore")
    on("2027-02-28")
    services.subscription_of(stale)

    assert invoiced(customer) == [FIRST, SECOND]


def test_an_upgrade_that_is_confirmed_in_a_paused_cycle_adds_no_fee(customer, stripe, on):
    save_card(customer, stripe)
    customer.travel_to("2027-02-27T23:58")
    stripe.lose_answers = True
    customer.upgrade("Starter")
    stripe.lose_answers = False
    on("2027-02-27T23:59", "suspend")
    on("2027-02-28T00:05")
    for _ in range(2):
        SETTLE_ORDERS.work()

    assert stripe.charged_cents == [175]
    assert services.subscription_of(customer.tenant).plan.name == "Starter"


def test_a_free_plan_is_restored_without_an_invoice(customer, on):
    on("2027-02-10", "suspend")
    on("2027-03-24", "restore")

    assert invoiced(customer) == []


def test_restorations_and_a_renewal_at_once_invoice_once(transactional_db, customer, on):
    customer.upgrade("Starter")
    on("2027-02-10", "suspend")
    on("2027-03-24")

    at_once(RENEW.work, *[lambda: suspension.restore(customer.tenant)] * 2)

    assert invoiced(customer) == [FIRST, ("2027-03-24", "2027-03-30", 11.06)]
