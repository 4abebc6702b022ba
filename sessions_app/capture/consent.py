"""The one source of the consent screen's words, for the page and for the record."""

# ruff: noqa: RUF001 (the apostrophes are typographic on purpose)

from dataclasses import dataclass
from typing import NamedTuple
from uuid import UUID

from django.conf import settings
from django.core import signing
from django.utils.translation import get_language, gettext, gettext_noop

from sessions_app.capture.advice.offer import is_offered
from sessions_app.models import Camera

HEADINGS = {
    Camera.USER: gettext_noop("Show that you’re really here"),
    Camera.ENVIRONMENT: gettext_noop("Show what’s in front of you"),
}
VIDEO = {
    Camera.USER: gettext_noop("We record a short video of your face, without sound."),
    Camera.ENVIRONMENT: gettext_noop(
        "We record a short video with the rear camera, without sound."
    ),
}
TASK = gettext_noop(
    "Move your phone to steer a dot into a ring. It takes about 10 seconds, and you can practise "
    "first."
)
PRACTICE = gettext_noop("To guide your practice, we receive small pictures. We don’t store them.")
# By icon.
FACTS = {
    "motion": gettext_noop("We record how your phone moves at the same time."),
    "lock": gettext_noop(
        "Both are checked automatically and stored for the business that sent you here, which can "
        "view them and share the result."
    ),
    "clock": gettext_noop(
        "They are kept for 90 days at most, or for up to 5 years if the business keeps them as "
        "evidence."
    ),
}
AGREE = gettext_noop("Agree and continue")
DECLINE = gettext_noop("If you don’t agree, close this page. The camera stays off until you agree.")
TEXTS = (*HEADINGS.values(), *VIDEO.values(), TASK, PRACTICE, *FACTS.values(), AGREE, DECLINE)


class Agreement(NamedTuple):
    text: str
    language: str
    is_from_page: bool


@dataclass(frozen=True)
class Screen:
    language: str
    heading: str
    task: str
    facts: list[tuple[str, str]]
    agree: str
    decline: str

    @property
    def text(self) -> str:
        facts = (text for _, text in self.facts)
        return "\n".join([self.heading, self.task, *facts, self.agree, self.decline])


def screen_for(camera: Camera) -> Screen:
    """In the language of the request."""
    facts = {"camera": VIDEO[camera], **FACTS}
    if is_offered(camera):
        facts["info"] = PRACTICE
    return Screen(
        language=get_language() or settings.LANGUAGE_CODE,
        heading=gettext(HEADINGS[camera]),
        task=gettext(TASK),
        facts=[(icon, gettext(text)) for icon, text in facts.items()],
        agree=gettext(AGREE),
        decline=gettext(DECLINE),
    )


def token_for(session_id: UUID, screen: Screen) -> str:
    """Carries the words themselves: a page stays open across a release or a change of language."""
    return _signer(session_id).sign_object([screen.text, screen.language], compress=True)


def shown_with(session_id: UUID, token: str) -> Agreement:
    text, language = _signer(session_id).unsign_object(token)
    return Agreement(text, language, is_from_page=True)


def assumed(camera: Camera) -> Agreement:
    """For a client that sent no token: what the page would have shown it."""
    screen = screen_for(camera)
    return Agreement(screen.text, screen.language, is_from_page=False)


def _signer(session_id: UUID) -> signing.Signer:
    return signing.Signer(salt=f"sessions.consent.{session_id}")
