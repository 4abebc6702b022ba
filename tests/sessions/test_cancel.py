import pytest

from tests.sessions.phone import sample_files


def by_partner(phone):
    return phone.partner.post(f"/api/v1/sessions/{phone.session_id}/cancel")


def by_customer(phone):
    return phone.post("/cancel")


either = pytest.mark.parametrize("cancel", [by_partner, by_customer])


@either
def test_cancelling_ends_a_session_once(phone, cancel):
    first = cancel(phone)
    phone.clock.shift(5)

    assert (first.status_code, first.json()["status"]) == (200, "cancelled")
    assert cancel(phone).json() == first.json()
    session = phone.read().json()
    assert session["cancelled_by"] == cancel.__name__.removeprefix("by_")
    assert [entry["event"] for entry in session["timeline"]] == ["created", "ended"]
    assert phone.status()["redirect_url"].endswith("status=cancelled")
    assert phone.start().status_code == 409


def test_cancelling_the_last_attempt_is_no_failure_and_refuses_its_upload(phone):
    phone.start()
    phone.start()
    phone.record()

    session = by_partner(phone).json()

    assert (session["status"], session["verdict"]) == ("cancelled", None)
    assert phone.outcomes()[-1] == ("abandoned", "cancelled")
    assert phone.upload().status_code == 409


@either
def test_an_expired_session_stays_a_timeout(phone, cancel):
    phone.clock.shift(16 * 60)

    assert cancel(phone).status_code == 409
    assert phone.status()["status"] == "timeout"


@either
def test_nobody_can_cancel_while_a_capture_is_scored(phone, cancel):
    phone.send()

    assert cancel(phone).status_code == 409
    assert phone.status()["state"] == "analyzing"


def test_a_forger_who_cancels_still_gets_the_verdict(worker, phone):
    phone.send(*sample_files("forged"), sample="forged")

    assert by_customer(phone).status_code == 409
    assert phone.wait()["status"] == "failed"
    assert by_customer(phone).status_code == 409
    assert phone.read("/results").json()["verdict"] == "fail"
