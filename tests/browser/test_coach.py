"""Practice, with the server's real advice on a camera and a gyroscope that the test moves."""

import pytest
from playwright.sync_api import expect

from scoring.challenge import Move
from sessions_app.capture.advice import allowance
from tests.browser.audit import audit
from tests.browser.puppet import Puppet


def framing(visitor):
    return visitor.page.get_by_role("status").and_(visitor.page.locator(".framing"))


def advice(visitor):
    return visitor.page.locator('[data-slot="advice"]')


def start(visitor):
    return visitor.page.locator("#start")


def frames_sent(visitor):
    sent = []
    visitor.page.on("request", lambda request: "/advice" in request.url and sent.append(request))
    return sent


def test_start_waits_for_a_face_but_not_for_ever(new_visitor, link):
    phone = new_visitor()
    customer = Puppet(phone, link, first="wall")

    expect(framing(phone)).to_have_text("We can’t see your face")  # noqa: RUF001
    assert start(phone).is_disabled()
    phone.photograph("coach-no-face")
    customer.show("center")
    expect(framing(phone)).to_be_empty()
    expect(start(phone)).to_be_enabled()

    customer.show("wall")
    expect(framing(phone)).to_contain_text("You can still start")
    phone.photograph("coach-start-anyway")
    assert audit(phone.page) == []
    phone.press("Start")
    phone.is_told("Get ready")
    expect(framing(phone)).to_be_empty()


def test_a_wrist_turn_is_corrected_and_only_an_arc_is_praised(new_visitor, link):
    phone = new_visitor(reduced_motion="no-preference")
    customer = Puppet(phone, link)
    moving = "document.querySelector('.movements').getAnimations({ subtree: true }).length"

    customer.obey(Move.LEFT, "left-wrist")
    expect(advice(phone)).to_contain_text("just tilt the phone")
    expect(phone.page.get_by_text("Like this")).to_be_visible()
    assert phone.page.evaluate(moving) == 2
    phone.page.emulate_media(reduced_motion="reduce")
    assert phone.page.evaluate(moving) == 0
    phone.photograph("coach-wrist")
    assert audit(phone.page) == []

    for move in (Move.CENTER, Move.LEFT, Move.CENTER):
        customer.obey(move)
    expect(phone.page.get_by_text("Like this")).to_be_hidden()
    for move in (Move.UP, Move.CENTER):
        customer.obey(move)
    expect(advice(phone)).to_contain_text("Press Start")

    customer.show("wall")
    phone.is_told("Almost ready")


def test_a_head_that_keeps_following_is_never_praised_nor_kept_out(new_visitor, link, networks):
    phone = new_visitor()
    customer = Puppet(phone, link)

    for move in (Move.LEFT, Move.CENTER, Move.LEFT, Move.CENTER, Move.LEFT):
        customer.obey(move, "center")

    phone.is_told("Almost ready")
    expect(advice(phone)).to_contain_text("Your head followed the phone")
    phone.photograph("coach-head")
    assert start(phone).is_enabled()


@pytest.mark.parametrize("trouble", ["unreachable", "silent", "used up"])
def test_without_advice_the_customer_can_start(new_visitor, link, monkeypatch, trouble):
    phone = new_visitor()
    sent = frames_sent(phone)
    if trouble == "used up":
        monkeypatch.setattr(allowance, "FRAMES_FOR_EACH_LINK", 3)
    else:
        phone.page.route("**/advice?*", lambda route: trouble == "silent" or route.abort())
    customer = Puppet(phone, link, first="wall")

    customer.obey(Move.LEFT, "wall")
    phone.is_told("Back to the middle")

    assert framing(phone).inner_text() == ""
    assert start(phone).is_enabled()
    assert len(sent) == 4 if trouble == "used up" else sent


def test_frames_leave_only_in_practice_and_only_of_a_face(phone, link, new_link):
    sent = frames_sent(phone)

    def stays_quiet():
        phone.page.wait_for_timeout(200)
        before = len(sent)
        phone.page.wait_for_timeout(1200)
        return len(sent) == before

    phone.open(new_link(subject="scene"))
    phone.press("Agree and continue")
    phone.is_told("Move the phone right")
    phone.open(link)
    phone.sees("consent")
    assert sent == []

    phone.press("Agree and continue")
    expect(start(phone)).to_be_enabled()
    assert 60_000 < len(sent[0].post_data_buffer) < 66_000
    phone.press("Cancel verification")
    assert stays_quiet()
    phone.press("Keep going")
    phone.press("Start")
    assert stays_quiet()
