from django_scopes import scopes_disabled

from sessions_app.models import Session
from tests.sessions.phone import sample_files
from tests.support.waiting import wait_for

LIFETIME = 15 * 60


def test_a_session_times_out_on_the_dot(phone):
    phone.clock.shift(LIFETIME - 0.01)
    assert phone.read().json()["status"] == "pending"
    phone.clock.shift(60)

    session = phone.read().json()
    assert (session["state"], session["status"]) == ("complete", "timeout")
    assert (session["completed_at"], session["verdict"]) == (session["expires_at"], None)
    assert phone.read("/results").status_code == 404
    assert "expired" in phone.start().json()["detail"]
    assert phone.status()["redirect_url"].endswith("status=timeout")


def test_a_session_that_nobody_reads_times_out_too(worker, phone):
    phone.clock.shift(LIFETIME)

    def has_timed_out():
        phone.clock.shift(1)  # A sweep that the jump overtook is due again only if time goes on.
        return Session.objects.filter(status="timeout").exists()

    with scopes_disabled():
        wait_for(has_timed_out)


def test_expiry_in_the_middle_of_a_challenge(phone):
    phone.clock.shift(LIFETIME - 2)
    phone.start()
    phone.follow_challenge()

    assert phone.seal().status_code == 409
    assert phone.outcomes() == [("abandoned", "expired")]
    assert phone.status()["status"] == "timeout"


def test_an_upload_after_expiry_is_refused_even_on_the_last_attempt(phone):
    phone.start()
    phone.start()
    phone.record()
    phone.clock.shift(LIFETIME)

    assert phone.upload().status_code == 409
    assert phone.status()["status"] == "timeout"
    assert phone.read("/artifacts/video").status_code == 404


def test_a_capture_accepted_in_time_is_scored_after_expiry(transactional_db, phone, request):
    files = sample_files("genuine")
    phone.send(*files, sample="genuine")
    phone.clock.shift(LIFETIME)
    assert phone.status()["state"] == "analyzing"

    request.getfixturevalue("worker")

    assert phone.wait()["status"] == "success"
    assert phone.upload(*files).status_code == 202


def test_a_doubt_after_expiry_offers_no_other_attempt(transactional_db, phone, request):
    phone.send()
    phone.clock.shift(LIFETIME)
    request.getfixturevalue("worker")

    assert phone.wait()["status"] == "timeout"
    results = phone.read("/results").json()
    assert (results["status"], results["verdict"]) == ("timeout", "inconclusive")
    assert results["completed_at"] > phone.read().json()["expires_at"]
