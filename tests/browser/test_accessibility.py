"""Every screen on a small phone."""

import pytest
from playwright.sync_api import expect

from tests.browser.audit import audit, overflow

SMALL = {"width": 320, "height": 480}
SHOW = "async (name) => (await import('/static/js/capture/screens.js')).show(name)"


@pytest.mark.parametrize(
    ("scheme", "language", "inspect"),
    [("light", "en", audit), ("dark", "de", audit), ("light", "es", overflow)],
)
def test_every_screen_fits_takes_focus_and_passes_axe(
    new_visitor, new_link, scheme, language, inspect
):
    phone = new_visitor(viewport=SMALL, color_scheme=scheme, locale=language)
    phone.attach_sensors()
    phone.open(new_link("sandbox"))
    page = phone.page
    # Practice gives the stage its words.
    page.locator('[data-screen="consent"] [data-action="capture"]').click()
    expect(page.locator('.stage[data-step="left"]')).to_be_visible()

    names = page.locator("[data-screen]").evaluate_all("all => all.map(s => s.dataset.screen)")
    assert len(names) > 20
    findings = {}
    for name in names:
        page.evaluate(SHOW, name)
        expect(phone.sees(name, f"small-{language}/{name}").locator("h1")).to_be_focused()
        if found := inspect(page):
            findings[name] = found
    assert findings == {}


@pytest.mark.parametrize(("preference", "moves"), [("reduce", False), ("no-preference", True)])
def test_reduced_motion_stops_the_animations(new_visitor, link, preference, moves):
    phone = new_visitor(reduced_motion=preference)
    phone.attach_sensors()
    phone.open(link)
    phone.press("Agree and continue")
    phone.is_told("Move the phone left")
    assert phone.page.evaluate("document.getAnimations().length > 0") is moves


def test_the_stage_needs_no_scrolling(new_visitor, link):
    phone = new_visitor(viewport=SMALL)
    phone.attach_sensors()
    phone.open(link)
    phone.press("Agree and continue")
    phone.is_told("Move the phone left")
    for part in ("video", "#start", '[data-slot="prompt"]'):
        expect(phone.page.locator(part)).to_be_in_viewport(ratio=1)


def test_a_wrong_address_gets_a_plain_page(new_visitor, live_server):
    phone = new_visitor(viewport=SMALL)
    assert phone.page.goto(f"{live_server.url}/nowhere").status == 404
    expect(phone.page.get_by_role("heading")).to_have_text("Page not found")
    phone.photograph("404")
    assert audit(phone.page) == []
