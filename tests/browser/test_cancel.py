import pytest
from django.utils import timezone
from playwright.sync_api import expect

from accounts.models import Tenant
from tests.browser.audit import audit

# From within the page, since a brief recording can end before a test has found the button.
ASK_WHEN_RECORDING = """() => {
  const start = MediaRecorder.prototype.start;
  MediaRecorder.prototype.start = function () {
    start.call(this);
    document.getElementById("cancel").click();
  };
}"""


def test_cancelling_asks_first_then_stops_the_camera_and_returns(phone, link):
    phone.open(link)
    phone.press("Agree and continue")
    phone.sees("stage")
    phone.press("Cancel verification")
    phone.photograph("cancel-question")
    assert audit(phone.page) == []
    phone.press("Keep going")
    assert (link.status()["status"], phone.witnessed("tracks")) == ("pending", ["live"])

    phone.press("Cancel verification")
    phone.press("Yes, cancel")

    phone.sees("cancelled")
    assert phone.witnessed("tracks") == ["ended"]
    expect(phone.page).to_have_url(link.redirect("cancelled"))


@pytest.mark.usefixtures("challenge")
def test_cancelling_amid_the_last_recording_is_not_a_failure(phone, link):
    link.leave_one_attempt()
    phone.open(link)
    phone.press("Try again")
    phone.start()
    expect(phone.page.locator('.stage[data-mode="recording"]')).to_be_visible()

    phone.press("Cancel verification")
    phone.press("Yes, cancel")

    phone.sees("cancelled")
    assert phone.witnessed("tracks") == ["ended"]


def ask_amid_a_recording(phone, link):
    """Leaves the question open past the recording's end. Gives a list of what is posted since."""
    phone.open(link)
    phone.press("Agree and continue")
    phone.page.evaluate(ASK_WHEN_RECORDING)
    phone.press("Start")
    expect(phone.page.get_by_role("dialog")).to_contain_text("Nothing is sent until you answer")
    posted = []
    phone.page.on("request", lambda it: it.method == "POST" and posted.append(it.url))
    phone.sees("held")
    # A poll later, the page has had the time to send whatever it was going to.
    phone.page.wait_for_event("response", lambda response: response.url.endswith("/status"))
    assert (posted, phone.witnessed("tracks")) == ([], ["ended"])
    return posted


@pytest.mark.usefixtures("brief_challenge")
def test_a_recording_is_not_sent_if_the_answer_is_yes(phone, link):
    posted = ask_amid_a_recording(phone, link)
    phone.press("Yes, cancel")

    phone.sees("cancelled")
    assert posted == [f"{link.url}/cancel"]


@pytest.mark.usefixtures("brief_challenge")
def test_a_recording_is_sent_if_the_question_is_dismissed_in_time(phone, link, settings):
    settings.SEAL_GRACE_SECONDS = 600
    ask_amid_a_recording(phone, link)
    phone.page.keyboard.press("Escape")

    phone.sees("analyzing")


@pytest.mark.usefixtures("brief_challenge")
def test_a_recording_that_waited_too_long_does_not_blame_the_connection(phone, link, clock):
    ask_amid_a_recording(phone, link)
    expect(phone.page.get_by_role("dialog")).to_contain_text("without losing an attempt")
    clock.shift(30)
    phone.press("Keep going")

    expect(phone.sees("not-sent")).to_contain_text("Attempts left: 3")


@pytest.mark.usefixtures("brief_challenge")
def test_no_attempt_starts_behind_the_question(phone, link):
    phone.open(link)
    phone.press("Agree and continue")
    phone.page.evaluate("start.addEventListener('click', () => setTimeout(() => cancel.click()))")
    phone.press("Start")
    expect(phone.page.locator(".countdown")).to_have_text("1")
    phone.page.wait_for_timeout(1500)
    assert link.status()["attempts_left"] == 3

    phone.press("Keep going")
    phone.sees("analyzing")


def test_cancelling_without_a_connection_stops_the_camera_and_can_be_repeated(phone, link):
    phone.open(link)
    phone.press("Agree and continue")
    phone.sees("stage")
    for offline, screen in ((True, "not-cancelled"), (False, "cancelled")):
        phone.page.context.set_offline(offline)
        phone.press("Cancel verification")
        phone.press("Yes, cancel")
        phone.sees(screen)
        assert phone.witnessed("tracks") == ["ended"]


def test_a_suspended_tenants_link_never_asks_for_the_camera(phone, link, owner):
    Tenant.objects.filter(pk=owner.tenant.pk).update(suspended_at=timezone.now())
    phone.open(link)

    expect(phone.sees("unavailable").get_by_role("button")).to_have_count(0)
