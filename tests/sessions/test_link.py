import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scoring.errors import ErrorCode
from scoring.report import Hint
from sessions_app.capture.consent import shown_with
from sessions_app.capture.hints import FALLBACK, hint_for
from sessions_app.capture.links import session_id_of
from sessions_app.causes import REASONS, Cause
from tests.sessions.phone import Phone


def test_the_page_gets_its_configuration_and_sets_no_cookie(phone, client):
    response = client.get(phone.path)

    config = dict(response.context["config"])
    session_id = session_id_of(phone.path.rpartition("/")[2])
    agreed = shown_with(session_id, config.pop("consent_token"))
    assert agreed.text == response.context["consent"].text
    assert config == {
        "session_url": phone.path,
        "absolute_url": f"http://testserver{phone.path}",
        "camera": "user",
        "environment": "sandbox",
        "samples_offered": True,
        "advice_offered": True,
        "available": True,
        "expires_at": phone.read().json()["expires_at"],
        "status": phone.status(),
    }
    assert response.context["qr_svg"].startswith("<svg")
    assert "style" not in response.context["qr_svg"]
    assert response["Cache-Control"] == "no-store"
    for feature in ("camera", "gyroscope", "accelerometer"):
        assert f"{feature}=(self)" in response["Permissions-Policy"]
    assert not response.cookies


def test_a_production_page_offers_no_samples_and_shows_no_metadata(clock, owner, client):
    response = client.get(Phone(owner.client, clock, metadata={"risk": "suspected"}).path)
    assert response.context["config"]["samples_offered"] is False
    assert b"suspected" not in response.content


def test_an_ended_session_still_has_a_page(phone, client):
    phone.clock.shift(15 * 60)
    response = client.get(phone.path)
    assert (response.status_code, response.context["config"]["status"]["status"]) == (
        200,
        "timeout",
    )


def test_only_the_exact_secret_opens_a_session(phone, client):
    secret = phone.path.rpartition("/")[2]
    changed = [
        secret[:at] + ("A" if secret[at] != "A" else "B") + secret[at + 1 :] for at in (0, 30, 43)
    ]
    for wrong in (*changed, secret[:-1], secret + "=", phone.session_id, "é"):
        page = client.get(f"/verify/{wrong}")
        assert (page.status_code, page.context["config"]) == (404, None)
        assert client.get(f"/verify/{wrong}/status").json() == {"detail": "Resource not found"}


@given(st.text())
def test_no_text_passes_for_a_secret(text):
    assert session_id_of(text) is None


@pytest.mark.parametrize(
    ("tail", "before", "after"),
    [
        ("", "?", ""),
        ("?next=%2Fa%20b&flag&x=1&x=2", "?next=%2Fa%20b&flag&x=1&x=2&", ""),
        ("?a=1#/route?b=2", "?a=1&", "#/route?b=2"),
        ("?status=success&a=1&session%5Fid=x", "?a=1&", ""),
    ],
)
def test_the_redirect_keeps_the_partner_s_query(clock, owner, tail, before, after):
    phone = Phone(owner.client, clock, return_url=f"https://partner.example/done{tail}")
    clock.shift(15 * 60)
    assert phone.status()["redirect_url"] == (
        f"https://partner.example/done{before}session_id={phone.session_id}&status=timeout{after}"
    )


@pytest.mark.parametrize("code", [*Hint, *ErrorCode, *Cause])
def test_every_cause_has_a_hint_that_gives_nothing_away(code):
    assert hint_for(code) != FALLBACK
    assert not re.search(r"\d|score|threshold|tremor|correlation|challenge", hint_for(code))


def test_an_unknown_cause_still_gets_a_hint():
    assert hint_for("from_a_later_engine") == FALLBACK
    assert REASONS.keys() == set(Cause)


def test_a_hint_is_in_the_customer_s_language(phone, client):
    phone.send(b"")
    german = client.get(f"{phone.path}/status", headers={"Accept-Language": "de-DE"}).json()
    english = phone.status()
    assert german["hint_code"] == english["hint_code"] == "video_empty"
    assert german["hint"] != english["hint"]
