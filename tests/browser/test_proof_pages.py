from datetime import UTC, datetime

import time_machine
from playwright.sync_api import expect

from tests.browser.review import review
from tests.browser.threads import aside
from tests.proofs.stories import scored
from tests.sessions.stories import evidence_path
from tests.staff.rows import everything


def test_the_consent_on_screen_is_the_one_recorded(new_visitor, link, brief_challenge):
    phone = new_visitor(locale="de-DE")
    phone.attach_sensors()
    phone.open(link)
    shown = phone.sees("consent", "consent-de").inner_text()
    phone.press("Zustimmen und weiter")
    with phone.page.expect_response("**/attempts"):
        phone.press("Start")

    (consent,) = aside(everything, "proofs.Consent")
    assert consent.text.splitlines() == [line for line in shown.splitlines() if line]
    assert (consent.language, consent.is_from_page) == ("de", True)


def test_a_proof_is_shared_checked_and_revoked(dashboard, open_dashboard, owner):
    with time_machine.travel(datetime.now(UTC)) as clock:
        phone = aside(scored, owner, clock, bind_to={"email": "ada@example.com"})
    page = dashboard
    page.goto(evidence_path(phone))
    page.get_by_text("The exact text").click()
    review(page, "proof-card")
    page.get_by_role("link", name="Share by link").click()
    page.get_by_label("Label").fill("For the bank")
    page.get_by_role("button", name="Create link").click()
    url, links_url = page.locator(".secret code").inner_text(), page.url
    review(page, "proof-links")

    stranger = open_dashboard()
    stranger.goto(url)
    expect(stranger.get_by_role("heading", level=1)).to_have_text("Test verdict: pass")
    review(stranger, "proof-public")
    with stranger.expect_download() as download:
        stranger.get_by_role("link", name="Download the signed proof").click()

    page.goto("/dashboard/proofs/check")
    page.get_by_label("Proof file").set_input_files(download.value.path())
    page.get_by_label("E-mail address or phone number").fill("Ada@example.com")
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.get_by_text("Matches", exact=True)).to_be_visible()
    review(page, "proof-check")

    page.goto(links_url)
    page.get_by_role("button", name="Revoke").click()
    page.get_by_role("button", name="Revoke the link").click()
    expect(page.get_by_text("Link revoked.")).to_be_visible()
    assert stranger.request.get(url).status == 404
