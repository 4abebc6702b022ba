"""Each thing that can go wrong has a screen, and costs an attempt only if one had started."""

from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.visitor import ANDROID

HIDE_PAGE = """() => {
  Object.defineProperty(document, "hidden", { value: true });
  document.dispatchEvent(new Event("visibilitychange"));
}"""


def camera_error(name):
    refusal = f"Promise.reject(new DOMException('', '{name}'))"
    return f"navigator.mediaDevices.getUserMedia = () => {refusal}"


def test_a_refused_camera_can_be_allowed_afterwards(phone, link):
    phone.page.context.clear_permissions()
    phone.page.context.grant_permissions(["accelerometer", "gyroscope"])
    phone.open(link)
    phone.press("Agree and continue")
    phone.sees("camera-refused")

    phone.page.context.grant_permissions(["camera"])
    phone.press("Try again")
    phone.is_told("Move the phone left")
    assert link.status()["attempts_left"] == 3


@pytest.mark.parametrize(
    ("fault", "screen"),
    [
        (camera_error("NotReadableError"), "camera-busy"),
        (camera_error("NotFoundError"), "camera-missing"),
        ("DeviceMotionEvent.requestPermission = async () => 'denied'", "motion-refused"),
        ("MediaRecorder.isTypeSupported = () => false", "unsupported"),
        ("", "no-gyroscope"),
    ],
    ids=lambda value: value if value.islower() and " " not in value else "",
)
def test_a_missing_device_costs_no_attempt_and_offers_samples(new_visitor, new_link, fault, screen):
    phone, link = new_visitor(), new_link("sandbox")
    phone.page.add_init_script(fault)
    phone.open(link)
    phone.press("Agree and continue")

    expect(phone.sees(screen).get_by_role("button", name="Genuine sample")).to_be_visible()
    assert "live" not in phone.witnessed("tracks")
    assert link.status()["attempts_left"] == 3


def test_an_in_app_browser_offers_the_link_and_still_asks_for_consent(new_visitor, link):
    permissions = ["clipboard-read", "clipboard-write"]
    phone = new_visitor(user_agent=f"{ANDROID} Instagram 350.0", permissions=permissions)
    phone.open(link)
    phone.sees("in-app")
    phone.press("Copy link")
    expect(phone.page.get_by_role("button", name="Copied")).to_be_visible()
    assert phone.page.evaluate("navigator.clipboard.readText()") == link.url

    phone.press("Try here anyway")
    phone.sees("consent")


def test_a_page_without_https_says_so(phone, link):
    phone.page.add_init_script("Object.defineProperty(window, 'isSecureContext', { value: false })")
    phone.open(link)
    phone.sees("insecure")


def test_an_old_browser_is_told_before_consent(phone, link):
    phone.page.add_init_script("delete AbortSignal.timeout")
    phone.open(link)
    phone.sees("unsupported", "outdated")


def test_a_page_without_javascript_says_so(new_visitor, link):
    phone = new_visitor(java_script_enabled=False)
    phone.open(link)
    expect(phone.page.get_by_role("heading")).to_have_text("Turn on JavaScript")
    phone.photograph("noscript")


@pytest.mark.parametrize(
    ("mishap", "screen"),
    [
        (lambda phone: phone.rotate(90), "rotated"),
        (lambda phone: phone.page.evaluate(HIDE_PAGE), "interrupted"),
        (lambda phone: phone.witnessed("unplugCamera"), "interrupted"),
        (lambda phone: phone.witnessed("muteCamera"), "interrupted"),
    ],
    ids=["rotation", "page hidden", "camera ended", "camera muted"],
)
def test_a_spoilt_recording_is_abandoned(phone, link, challenge, mishap, screen):
    phone.open(link)
    with phone.page.expect_request("**/phase"):
        phone.start()
    phone.photograph("stage-recording")
    mishap(phone)

    expect(phone.sees(screen)).to_contain_text("Attempts left: 2")
    assert link.status()["state"] == "idle"
    assert phone.witnessed("tracks") == ["ended"]


def test_spoiling_the_last_attempt_ends_the_session(phone, link, challenge):
    link.leave_one_attempt()
    phone.open(link)
    phone.press("Try again")
    with phone.page.expect_request("**/phase"):
        phone.start()
    phone.rotate(90)
    phone.page.wait_for_url(link.redirect("failed"))


def test_a_link_expires_while_open_and_stays_expired(phone, link):
    phone.open(link)
    phone.sees("consent")
    with time_machine.travel(timezone.now() + timedelta(minutes=16)):
        phone.page.wait_for_url(link.redirect("timeout"))
        phone.open(link)
        onward = phone.sees("expired").get_by_role("link")
        expect(onward).to_have_attribute("href", link.redirect("timeout"))


def test_a_link_cut_short_is_unknown(phone, link):
    assert phone.page.goto(link.url[:-3]).status == 404
    phone.sees("unknown")


def test_a_production_session_offers_no_sample(desktop, link):
    desktop.open(link)
    expect(desktop.page.get_by_role("img", name="QR code")).to_be_visible()
    desktop.press("This is a phone or tablet")
    desktop.sees("consent", "desktop-consent")
    assert desktop.page.locator('[data-action="genuine"], [data-action="forged"]').count() == 0


def test_a_gyroscope_without_an_accelerometer_costs_no_attempt(phone, link):
    phone.page.add_init_script(
        "Object.defineProperty(DeviceMotionEvent.prototype, 'accelerationIncludingGravity', {"
        "value: { x: null, y: null, z: null } })"
    )
    phone.open(link)
    phone.press("Agree and continue")

    phone.sees("no-gyroscope")
    assert link.status()["attempts_left"] == 3
