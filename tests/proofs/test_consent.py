import html
import json
import re

import pytest
from django.utils.html import strip_tags

from sessions_app.capture import consent
from tests.sessions.phone import Phone
from tests.sessions.stories import evidence_path


def open_page(client, phone, language):
    """The words of the consent screen, and the token that the page would send."""
    page = client.get(phone.path, headers={"Accept-Language": language}).text
    screen = re.search(r'data-screen="consent" hidden>(.*?)</section>', page, re.DOTALL)[1]
    lines = [line.strip() for line in html.unescape(strip_tags(screen)).splitlines()]
    config = json.loads(re.search(r'id="config"[^>]*>(.*?)</script>', page)[1])
    return "\n".join(filter(None, lines)), config["consent_token"]


@pytest.mark.parametrize("subject", ["face", "scene"])
@pytest.mark.parametrize(
    ("accepted", "language", "words"),
    [("de-CH", "de", "90 Tage"), ("ja,es-MX;q=0.5", "es", "5 años"), ("ja", "en", "90 days")],
)
def test_the_record_is_what_the_page_showed(
    accepted, language, words, subject, owner, clock, client, monkeypatch
):
    phone = Phone(owner.client, clock, subject=subject)
    shown, token = open_page(client, phone, accepted)
    monkeypatch.setattr(consent, "TASK", "A later release says something else.")
    phone.start(consent_token=token, headers={"Accept-Language": "es"})

    detail = phone.read().json()
    (attempt,) = detail["attempts"]
    assert words in shown
    assert detail["consent"] == attempt["consent"]
    assert detail["consent"] == {
        "text": shown,
        "language": language,
        "consented_at": attempt["consented_at"],
        "is_from_page": True,
    }
    assert words in owner.pages.get(evidence_path(phone)).text


def test_consent_alone_is_enough_and_is_marked(owner, clock, client):
    phone = Phone(owner.client, clock)
    assert phone.read().json()["consent"] is None

    assert phone.start(headers={"Accept-Language": "de"}).status_code == 201

    recorded = phone.read().json()["consent"]
    assert recorded["text"] == open_page(client, phone, "de")[0]
    assert (recorded["language"], recorded["is_from_page"]) == ("de", False)


def test_another_sessions_token_is_refused_and_costs_no_attempt(owner, clock, client):
    phone = Phone(owner.client, clock)
    for token in (open_page(client, Phone(owner.client, clock), "en")[1], "ünsigned:é", 5):
        assert phone.start(consent_token=token).json()["errors"][0]["field"] == "consent_token"
    assert phone.status()["attempts_left"] == 3
