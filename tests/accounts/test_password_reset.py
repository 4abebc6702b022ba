import re
from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from core.jobs import runner
from core.jobs.models import Job
from core.logs import redact

NEW = {"password": "Another-horse-2"}


@pytest.fixture
def ask(client, db):
    def ask(email, **options):
        response = client.post("/forgot-password", {"email": email}, **options)
        for job_id in list(Job.objects.values_list("pk", flat=True)):
            runner.run(job_id)
        return response

    return ask


@pytest.fixture
def link(ask, owner, mailoutbox):
    assert owner.pages.get("/dashboard/api-keys").status_code == 200
    ask(" Owner@Example.com ")
    return re.search(r"http\S+", mailoutbox[0].body)[0]


def test_the_link_changes_the_password_once_and_ends_every_sign_in(client, owner, link):
    assert client.get(link).status_code == 200
    assert "uppercase" in client.post(link, {"password": "too-weak-1"}).text

    assert client.post(link, NEW).url == "/login"

    assert "no longer works" in client.post(link, {"password": "A-third-horse-3"}).text
    assert owner.pages.get("/dashboard/api-keys").status_code == 302
    assert owner.client.get("/api/v1/api-keys").status_code == 401
    assert client.post("/login", {"email": owner.email, **NEW}).url == "/dashboard"


def test_the_link_expires(client, link):
    with time_machine.travel(timezone.now() + timedelta(minutes=61)):
        assert "no longer works" in client.post(link, NEW).text


def test_a_damaged_link_says_so(client, link):
    for damaged in (link[:-1], link[:50], link.replace("token=", "token=é")):
        assert "no longer works" in client.get(damaged).text


def test_the_link_stays_out_of_the_log(link):
    assert link.partition("=")[2] not in redact(f'"GET {link} HTTP/1.1" 200')


def test_the_answer_does_not_tell_who_has_an_account(ask, owner, mailoutbox):
    known, unknown = ask(owner.email), ask("other@example.com")

    assert known.text.replace("owner@", "other@") == unknown.text
    assert [message.to for message in mailoutbox] == [[owner.email]]


def test_asking_twice_in_a_row_sends_one_message(ask, owner, mailoutbox):
    ask(owner.email)
    ask(owner.email)

    assert len(mailoutbox) == 1


@pytest.mark.parametrize(
    ("public_url", "origin"),
    [("", "http://localhost:81"), ("https://verify.example.com", "https://verify.example.com")],
)
def test_a_callers_host_never_reaches_a_link(ask, owner, mailoutbox, settings, public_url, origin):
    settings.ALLOWED_HOSTS, settings.PUBLIC_URL = ["*"], public_url

    ask(owner.email, headers={"Host": "elsewhere.example:81"})

    assert f"{origin}/reset-password?token=" in mailoutbox[0].body
