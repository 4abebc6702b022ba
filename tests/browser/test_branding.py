import pytest
import requests
from playwright.sync_api import expect

from tests.branding.files import SVG
from tests.browser.audit import audit
from tests.browser.visitor import DESKTOP

# A secondary colour and a button that would both vanish on the dark theme as they are.
COLORS = {"primary_color": "#7A1F3D", "secondary_color": "#200010", "button_color": "#000000"}


def brand(partner, live_server):
    api = f"{live_server.url}/api/v1/branding"
    with requests.Session() as http:
        http.trust_env = False
        http.headers["Authorization"] = f"Bearer {partner.tokens['access_token']}"
        http.post(f"{api}/logo", files={"file": SVG.encode()}).raise_for_status()
        http.put(f"{api}/colors", json=COLORS).raise_for_status()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_page_wears_the_logo_and_colors(owner, live_server, new_link, new_visitor, scheme):
    brand(owner, live_server)
    visitor = new_visitor(color_scheme=scheme, viewport={"width": 320, "height": 640})
    visitor.open(new_link("sandbox"))

    button = visitor.sees("consent", f"branded-{scheme}").locator(".primary")

    black = "rgb(0, 0, 0)"
    assert (button.evaluate("b => getComputedStyle(b).backgroundColor") == black) == (
        scheme == "light"
    )
    assert visitor.page.locator(".logo img").evaluate("image => image.naturalWidth") > 0
    assert audit(visitor.page) == []


def test_another_tenants_branding_is_not_worn(outsider, live_server, link, new_visitor):
    brand(outsider, live_server)
    visitor = new_visitor(DESKTOP)
    visitor.open(link)

    visitor.sees("desktop")
    expect(visitor.page.locator('.logo, link[href^="/branding"]')).to_have_count(0)
