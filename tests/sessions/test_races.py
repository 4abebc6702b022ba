from collections import Counter
from pathlib import Path

import hypothesis
import pytest
from django.conf import settings as django_settings
from hypothesis import given
from hypothesis import strategies as st

from core.jobs.models import Job
from tests.jobs.threads import at_once
from tests.sessions.phone import RETURN_URL, Phone
from tests.support.cast import client_for_key

committing = pytest.mark.django_db(transaction=True)


def codes(*calls):
    return Counter(response.status_code for response in at_once(*calls))


def events(phone):
    return Counter(row["event"] for row in phone.read().json()["timeline"])


@committing
def test_simultaneous_starts_use_three_attempts_and_leave_one_open(phone):
    assert codes(*[phone.start] * 8) == {201: 3, 409: 5}
    assert [outcome for outcome, _ in phone.outcomes()] == ["abandoned", "abandoned", "open"]


@committing
def test_one_of_several_different_seals_wins(phone):
    phone.start()
    phone.follow_challenge()
    assert codes(*[lambda n=n: phone.seal(bytes(n)) for n in range(6)]) == {204: 1, 409: 5}


@committing
def test_simultaneous_uploads_leave_one_job_and_one_copy(phone):
    phone.record()
    assert codes(*[phone.upload] * 8) == {202: 8}
    assert Job.objects.count() == 1
    assert len(list(Path(django_settings.MEDIA_ROOT).glob(f"*/*/{phone.session_id}/*"))) == 2


@committing
def test_an_upload_and_an_abandon_cannot_both_win(clock, owner):
    for _ in range(5):
        phone = Phone(owner.client, clock)
        phone.record()
        answers = codes(phone.upload, lambda phone=phone: phone.act("abandon"))
        assert (answers, phone.status()["state"]) in [
            ({202: 1, 409: 1}, "analyzing"),
            ({204: 1, 409: 1}, "idle"),
        ]


@committing
def test_many_readers_time_a_session_out_once(phone):
    phone.clock.shift(15 * 60)
    assert {status["status"] for status in at_once(*[phone.status] * 8)} == {"timeout"}
    assert events(phone)["ended"] == 1


@committing
def test_the_sandbox_cap_holds_under_simultaneous_requests(owner, settings):
    settings.SANDBOX_SESSIONS_PER_DAY = 4
    key = owner.create_key("sandbox")

    def create():
        return client_for_key(key).post("/api/v1/sessions", {"return_url": RETURN_URL})

    assert codes(*[create] * 12) == {201: 4, 403: 8}


STEPS = {
    "start": Phone.start,
    "follow": Phone.follow_challenge,
    "seal": Phone.seal,
    "seal nothing": lambda phone: phone.seal(b""),
    "upload": Phone.upload,
    "upload nothing": lambda phone: phone.upload(b""),
    "phase": lambda phone: phone.act("phase", {"state": "pan"}),
    "abandon": lambda phone: phone.act("abandon"),
    "dawdle": lambda phone: phone.clock.shift(460),
}
RUNS = [[name] for name in STEPS] + [["follow", "seal"], ["follow", "seal nothing"]]


@hypothesis.settings(max_examples=20)
@given(st.lists(st.sampled_from(RUNS), min_size=3, max_size=12))
def test_any_order_of_requests_leaves_a_session_that_makes_sense(clock, owner, runs):
    owner.log_in()
    phone = Phone(owner.client, clock)
    phone.start()
    for name in (name for run in runs for name in run):
        response = STEPS[name](phone)
        assert response is None or response.status_code in (201, 202, 204, 400, 409)

    owner.log_in()
    session = phone.read().json()
    live = [outcome for outcome, _ in phone.outcomes() if outcome in ("open", "analyzing")]
    expected = {"idle": [], "complete": [], "analyzing": ["analyzing"]}
    assert live == expected.get(session["state"], ["open"])
    given_back = ("abandoned", "not_sealed") in phone.outcomes()
    assert len(session["attempts"]) + session["attempts_left"] == 3 + given_back
    has_ended = session["state"] == "complete"
    assert events(phone)["ended"] == has_ended == (session["status"] != "pending")
    assert session["state"] != "idle" or session["attempts_left"]
    jobs = Job.objects.filter(arguments__session_id=phone.session_id)
    assert jobs.count() == (session["state"] == "analyzing")
