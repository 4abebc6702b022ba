"""The page reports its problem screens, and the partner reads them."""

import re

import pytest
from django_scopes import scopes_disabled

from sessions_app.models import ProblemScreen, Session
from sessions_app.services.problems import MAX_PROBLEMS
from tests.sessions.test_link_writes import writes


def report(phone, screen):
    return phone.post("/problem", {"screen": screen})


def screens(phone):
    timeline = phone.read().json()["timeline"]
    return [entry["screen"] for entry in timeline if entry["event"] == "problem_shown"]


def stuck_on(phone):
    with scopes_disabled():
        return Session.objects.get(pk=phone.session_id).stuck_on


def test_the_vocabulary_is_the_pages_problem_screens(phone, client):
    page = client.get(phone.path).text
    assert set(re.findall(r'data-screen="([\w-]+)" data-problem', page)) == set(ProblemScreen)


@pytest.mark.parametrize("screen", ["", "success", "<b>", 7, ["offline"]])
def test_another_word_is_refused(phone, screen):
    response = report(phone, screen)
    assert (response.status_code, response.json()["errors"][0]["field"]) == (400, "screen")
    assert screens(phone) == []


def test_the_timeline_names_each_screen_and_an_attempt_that_was_given_back(phone, owner, client):
    for screen in ("in-app", " Camera-Refused", "camera-refused"):
        assert report(phone, screen).status_code == 204
    assert screens(phone) == ["in-app", "camera-refused"]
    assert (stuck_on(phone), phone.status()["attempts_left"]) == ("camera-refused", 3)
    phone.start()
    phone.clock.shift(20)

    client.force_login(owner.user)
    page = client.get(f"/dashboard/sessions/{phone.session_id}").text
    assert "The customer saw a problem: Browser inside another app" in page
    assert "The customer saw a problem: Camera not allowed" in page
    assert page.count("Not sealed in time, and given back") == 1


def test_a_customer_who_gets_further_is_no_longer_stuck(phone):
    def seal_and_upload():
        phone.follow_challenge()
        phone.seal()
        phone.upload()

    for progress in (lambda: report(phone, None), phone.start, seal_and_upload):
        report(phone, "offline")
        assert stuck_on(phone) == "offline"
        progress()
        assert stuck_on(phone) == ""

    assert writes(lambda: report(phone, "offline")) == []


def test_a_session_stores_only_so_many(phone):
    for index in range(MAX_PROBLEMS + 1):
        report(phone, ("offline", "error")[index % 2])

    assert len(screens(phone)) == MAX_PROBLEMS
    for screen in ("offline", "error", None):
        assert writes(lambda screen=screen: report(phone, screen)) == []


def test_an_ended_session_keeps_the_screen_on_which_it_ended(phone):
    report(phone, "camera-busy")
    phone.post("/cancel")

    assert [report(phone, screen).status_code for screen in ("error", None)] == [204, 204]
    assert (stuck_on(phone), screens(phone)) == ("camera-busy", ["camera-busy"])
