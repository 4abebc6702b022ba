from playwright.sync_api import expect

from tests.browser.review import review
from tests.security.helpers import code_for


def sign_in(page, partner):
    page.get_by_label("Email").fill(partner.email)
    page.get_by_label("Password").fill(partner.password)
    page.keyboard.press("Enter")


def test_setting_up_two_step_sign_in_and_using_it(open_dashboard, owner):
    page = open_dashboard()
    page.goto("/dashboard/profile")
    sign_in(page, owner)
    expect(page.get_by_text("This browser")).to_be_visible()
    review(page, "profile")

    page.get_by_role("link", name="Set up two-step sign-in").click()
    page.get_by_label("Current password").fill(owner.password)
    page.keyboard.press("Enter")
    secret = page.locator(".secret code").inner_text().replace(" ", "")
    review(page, "profile-totp")
    page.get_by_label("Code", exact=True).fill(code_for(secret))
    page.keyboard.press("Enter")
    recovery_codes = page.locator("pre.code").inner_text().split()
    review(page, "profile-recovery-codes")

    page.get_by_role("button", name="Sign out", exact=True).click()
    page.wait_for_url("**/login")
    page.goto("/dashboard/profile")
    sign_in(page, owner)
    expect(page.get_by_role("heading", name="Enter your code")).to_be_visible()
    review(page, "sign-in-code")
    page.get_by_label("Code", exact=True).fill(recovery_codes[0])
    page.keyboard.press("Enter")
    expect(page.get_by_text("You have 9 recovery codes left.")).to_be_visible()
