"""Once in each session, an attempt whose seal is late does not count."""

import pytest
from django_scopes import scopes_disabled

from sessions_app.analytics import figures
from sessions_app.models import Session
from tests.jobs.threads import at_once


def miss_seal(phone):
    assert phone.start().status_code == 201
    phone.follow_challenge()
    phone.clock.shift(5.01)


def reach_last_attempt(phone):
    phone.start()
    phone.start()


def standing(phone):
    status = phone.status()
    return status["attempts_left"], status["can_give_back"], status["was_given_back"]


def test_only_the_first_late_seal_is_given_back(phone):
    assert standing(phone) == (3, True, False)
    miss_seal(phone)
    assert standing(phone) == (3, False, True)
    miss_seal(phone)
    assert standing(phone) == (2, False, False)


def test_the_late_capture_is_refused_all_the_same(phone):
    miss_seal(phone)
    late = phone.attempt
    assert (phone.seal().status_code, phone.upload().status_code) == (409, 409)

    assert phone.start().json()["prompts"] != late["prompts"]
    phone.follow_challenge()
    phone.attempt = late
    assert (phone.seal().status_code, phone.upload().status_code) == (409, 409)


def test_the_last_attempt_is_given_back_and_the_fourth_is_like_any_other(phone):
    reach_last_attempt(phone)
    miss_seal(phone)
    assert (phone.status()["state"], phone.status()["attempts_left"]) == ("idle", 1)

    assert phone.send().status_code == 202
    assert phone.status()["attempts_left"] == 0
    assert phone.read("/artifacts/video?attempt=4").status_code == 200


def test_a_sealed_third_attempt_can_be_started_again_if_one_was_given_back(phone):
    miss_seal(phone)
    phone.start()
    phone.record()
    assert [phone.start().status_code for _ in range(2)] == [201, 409]


@pytest.mark.parametrize(("misses", "status"), [(1, "pending"), (2, "failed")])
def test_reports_foresee_what_a_missed_last_seal_will_store(phone, misses, status):
    reach_last_attempt(phone)
    for _ in range(misses):
        miss_seal(phone)

    with scopes_disabled():
        foreseen = Session.objects.values_list(figures.current_status(), flat=True).get()
    assert foreseen == phone.status()["status"] == status


@pytest.mark.django_db(transaction=True)
def test_simultaneous_requests_get_one_attempt_back_between_them(phone):
    reach_last_attempt(phone)
    miss_seal(phone)
    late = phone.attempt["attempt_id"]

    def abandon_late():
        return phone.post(f"/attempts/{late}/abandon")

    at_once(*[phone.status, phone.seal, phone.start, abandon_late] * 3)

    assert phone.outcomes()[2:] == [("abandoned", "not_sealed"), ("open", None)]
    assert phone.start().status_code == 409
