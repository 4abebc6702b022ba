import re

import pytest

from tests.billing.cards import save_card
from tests.billing.customer import Customer, plan_id
from tests.billing.stripe_stand_in import DECLINED
from tests.support.queries import assert_queries_do_not_grow

BILLING = "/dashboard/billing"
CREDITS = f"{BILLING}/credits"


def offer(response, **typed):
    return dict(re.findall(r'name="(token|price)" value="(.*?)"', response.text)) | typed


def credits_offer(customer, amount="30"):
    return offer(customer.pages.get(CREDITS, {"amount": amount}), amount=amount)


def test_the_free_plan_is_told_apart_from_the_test_environment(customer):
    warning = "The Sandbox plan is not the sandbox environment."
    page = customer.pages.get(BILLING).text
    assert warning in page
    assert "of 100 production sessions used" in page
    assert not re.search(r"Sandbox(?! plan)", page)

    upgrade = f"{BILLING}/upgrade/{plan_id('Starter')}"
    customer.pages.post(upgrade, offer(customer.pages.get(upgrade)))
    assert warning not in customer.pages.get(BILLING).text


def test_a_page_that_is_sent_twice_charges_once(customer, stripe):
    save_card(customer, stripe)
    upgrade = f"{BILLING}/upgrade/{plan_id('Starter')}"

    for url, typed in ((CREDITS, {"amount": "500"}), (upgrade, {})):
        body = offer(customer.pages.get(url), **typed)
        assert [customer.pages.post(url, body).url for _ in range(2)] == [BILLING, BILLING]

    assert stripe.charged_cents == [5000, 4900]


def test_two_tenants_with_one_token_each_get_their_order(customer):
    other, body = Customer("other@example.com", customer.clock), credits_offer(customer)

    for each in (customer, other):
        each.pages.post(CREDITS, body)
        assert each.get("subscription")["credits"] == 30


def test_nothing_is_bought_at_a_price_that_was_not_shown(customer):
    response = customer.pages.post(CREDITS, credits_offer(customer) | {"amount": "3000"})

    assert "now comes to $300.00" in response.text
    assert customer.get("invoices") == []


@pytest.mark.parametrize(
    ("typed", "price"),
    [("1,000", "100.00"), (" 1 000 ", "100.00"), ("1.000", None), ("1,5", None), ("0", None)],
)
def test_credits_as_people_type_them(customer, typed, price):
    assert credits_offer(customer, typed).get("price") == price


def test_a_declined_card_can_be_replaced_and_the_page_sent_again(customer, stripe):
    save_card(customer, stripe, DECLINED)
    declined = customer.pages.post(CREDITS, credits_offer(customer))
    save_card(customer, stripe)
    customer.pages.post(CREDITS, offer(declined, amount="30"))

    assert "insufficient funds" in declined.text
    assert stripe.charged_cents == [300]


def test_an_unanswered_charge_is_explained(customer, stripe):
    save_card(customer, stripe)
    stripe.down = True

    response = customer.pages.post(CREDITS, credits_offer(customer), follow=True)

    assert "A payment of $3.00 is not confirmed yet" in response.text


def test_an_emptied_detail_is_cleared(customer):
    customer.pages.post(f"{BILLING}/details", {"name": "Buyer", "tax_id": "DE1"})
    customer.pages.post(f"{BILLING}/details", {"name": "Buyer", "tax_id": ""})

    assert (customer.get("details")["name"], customer.get("details")["tax_id"]) == ("Buyer", "")


@pytest.mark.parametrize("url", [BILLING, f"{BILLING}/invoices"])
def test_queries_do_not_grow(customer, url):
    assert_queries_do_not_grow(customer.pages, url, lambda: customer.buy(10))
