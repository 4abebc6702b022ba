"""The session changes under an open page, or the customer changes their mind."""

import pytest
from django_scopes import scopes_disabled
from playwright.sync_api import expect

from scoring.challenge import Challenge, Move, Prompt
from sessions_app.models import Session


def practise(phone, link):
    phone.open(link)
    phone.press("Agree and continue")
    expect(phone.page.get_by_role("button", name="Start")).to_be_enabled()


def delete(link):
    with scopes_disabled():
        Session.objects.filter(pk=link.id).delete()


@pytest.mark.parametrize(
    ("end", "screen"),
    [
        (lambda link, clock: link.cancel(), "cancelled"),
        (lambda link, clock: clock.shift(16 * 60), "expired"),
        (lambda link, clock: delete(link), "unknown"),
    ],
    ids=["cancelled", "expired", "deleted"],
)
def test_practice_and_the_camera_stop_when_the_session_ends(phone, link, clock, end, screen):
    phone.page.route("**/health?*", lambda route: route.fulfill(status=204))
    practise(phone, link)
    end(link, clock)

    phone.sees(screen, f"{screen}-in-practice")
    assert phone.witnessed("tracks") == ["ended"]


def test_a_recording_stops_when_the_session_ends(phone, link, monkeypatch):
    endless = Challenge((Prompt(100, Move.LEFT),), 600_000)
    monkeypatch.setattr("sessions_app.capture.challenges.issue", lambda: endless)
    phone.page.route("**/health?*", lambda route: route.fulfill(status=204))
    phone.open(link)
    with phone.page.expect_request("**/phase"):
        phone.start()
    link.cancel()

    phone.sees("cancelled")
    assert phone.witnessed("tracks") == ["ended"]


@pytest.mark.parametrize("polls", [True, False], ids=["noticed in practice", "refused at Start"])
def test_a_page_with_no_attempt_left_says_so_and_follows_the_session(
    phone, link, clock, settings, polls
):
    settings.SEAL_GRACE_SECONDS = 300
    if not polls:
        phone.page.route("**/status", lambda route: route.abort())
    practise(phone, link)
    for _ in range(3):
        link.use_up_attempt()
    if not polls:
        phone.press("Start")
    phone.sees("no-attempts")
    assert phone.witnessed("tracks") == ["ended"]

    phone.page.unroute("**/status")
    phone.page.reload()
    phone.sees("no-attempts")
    clock.shift(320)
    expect(phone.sees("unfinished", "unfinished-given-back")).to_contain_text("Attempts left: 1")


def test_a_desktop_that_was_called_a_phone_has_a_way_back(desktop, link):
    way_back = desktop.page.get_by_role("button", name="Back to the QR code")
    desktop.open(link)
    desktop.press("This is a phone or tablet")
    desktop.sees("consent", "desktop-way-back")
    way_back.click()
    desktop.sees("desktop")
    expect(way_back).to_be_hidden()

    desktop.page.context.grant_permissions(["camera", "accelerometer", "gyroscope"])
    desktop.press("This is a phone or tablet")
    desktop.press("Agree and continue")
    desktop.sees("no-gyroscope", "desktop-no-gyroscope")
    way_back.click()
    desktop.sees("desktop")


def test_a_problem_screen_is_reported_once_the_network_is_back(phone, link):
    practise(phone, link)
    phone.page.context.set_offline(True)
    phone.press("Start")
    phone.sees("offline")
    expect(phone.page.get_by_role("button", name="Back to the QR code")).to_be_hidden()
    with phone.page.expect_response("**/problem"):
        phone.page.context.set_offline(False)
    assert link.problems() == ["offline"]

    with phone.page.expect_response("**/problem") as cleared:
        phone.press("Try again")
    assert cleared.value.request.post_data_json == {"screen": None}


def test_even_an_outdated_browser_reports_its_screen(phone, link):
    phone.page.add_init_script("delete AbortSignal.timeout")
    with phone.page.expect_response("**/problem"):
        phone.open(link)
    assert link.problems() == ["unsupported"]
