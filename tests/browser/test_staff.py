from playwright.sync_api import expect

from billing.services import subscription_of
from tests.browser.review import review


def test_staff_find_a_tenant_grant_credits_and_open_a_plan(open_dashboard, master, owner):
    page = open_dashboard(master)
    page.goto("/admin/accounts/tenant/")
    review(page, "staff-tenants")
    page.get_by_role("link", name=owner.email, exact=True).click()
    review(page, "staff-tenant")
    page.get_by_role("button", name="Grant credits").click()
    page.get_by_label("Amount").fill("250")
    review(page, "staff-grant")
    page.get_by_role("button", name="Grant credits").click()

    expect(page.locator(".messagelist")).to_contain_text("Granted 250 credits.")
    assert subscription_of(owner.tenant).credits == 250
    page.goto("/admin/billing/plan/")
    page.locator("#result_list").get_by_role("link", name="Starter").click()
    review(page, "staff-plan")
