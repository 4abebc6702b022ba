"""A capture survives a bad connection. No worker runs, so an accepted one stays `analyzing`."""

from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone
from playwright.sync_api import expect

pytestmark = pytest.mark.usefixtures("brief_challenge")


def assert_accepted_first_time(phone, link):
    phone.sees("analyzing")
    assert (link.status()["state"], link.status()["attempts_left"]) == ("analyzing", 2)


def test_the_upload_resumes_when_the_network_returns(phone, link):
    phone.page.route("**/capture", lambda route: None)
    phone.open(link)
    with phone.page.expect_request("**/capture"):
        phone.start()
    phone.sees("uploading")
    assert phone.witnessed("tracks") == ["ended"]
    phone.page.evaluate("dispatchEvent(new Event('pagehide'))")

    phone.page.context.set_offline(True)
    phone.sees("network-lost")
    phone.page.unroute("**/capture")
    phone.page.context.set_offline(False)
    assert_accepted_first_time(phone, link)


def test_a_stalled_upload_is_sent_again(phone, link):
    phone.page.clock.install()
    phone.page.route("**/capture", lambda route: None, times=1)
    phone.open(link)
    with phone.page.expect_request("**/capture"):
        phone.start()
    phone.page.clock.fast_forward(21_000)
    assert_accepted_first_time(phone, link)


def test_a_lost_answer_and_a_bad_gateway_are_retried(phone, link):
    def lose_answer(route):
        route.fetch()
        route.abort()

    phone.page.route("**/seal", lose_answer, times=1)
    phone.page.route("**/capture", lambda route: route.fulfill(status=502), times=1)
    phone.open(link)
    phone.start()
    assert_accepted_first_time(phone, link)


def test_a_seal_that_misses_its_grace_costs_one_attempt(phone, link):
    phone.page.route("**/seal", lambda route: route.abort())
    phone.open(link)
    phone.start()
    phone.sees("network-lost")
    with time_machine.travel(timezone.now() + timedelta(seconds=30)):
        phone.page.unroute("**/seal")
        expect(phone.sees("too-late")).to_contain_text("Attempts left: 2")


def test_starting_offline_costs_no_attempt(phone, link):
    phone.open(link)
    phone.page.context.set_offline(True)
    phone.start()
    phone.sees("offline")

    phone.page.context.set_offline(False)
    phone.start("Try again")
    assert_accepted_first_time(phone, link)


def test_a_server_fault_at_the_start_can_be_retried(phone, link):
    phone.page.route("**/attempts", lambda route: route.fulfill(status=503))
    phone.open(link)
    phone.start()
    expect(phone.sees("error").get_by_role("button", name="Try again")).to_be_visible()
    assert phone.witnessed("tracks") == ["ended"]


def test_a_refused_upload_names_the_cause(phone, link):
    phone.page.add_init_script(
        "Object.defineProperty(BlobEvent.prototype, 'data', { value: new Blob() })"
    )
    phone.open(link)
    phone.start()
    expect(phone.sees("upload-refused")).to_contain_text("The video was empty")


def test_a_reload_during_scoring_goes_on_waiting(phone, link):
    phone.open(link)
    phone.start()
    phone.sees("analyzing")
    phone.page.reload()
    assert_accepted_first_time(phone, link)


def test_a_reload_during_the_last_upload_ends_the_session(phone, link):
    link.use_up_attempt()
    link.use_up_attempt()
    phone.page.route("**/capture", lambda route: None)
    phone.open(link)
    with phone.page.expect_request("**/capture"):
        phone.start()
    phone.page.reload()

    phone.sees("failed")
    assert link.status()["status"] == "failed"
