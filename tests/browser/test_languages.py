"""These need no browser."""

import gettext
import re

import pytest
from django.conf import settings
from django.utils.translation import templatize

from sessions_app.capture import consent, hints

TRANSLATED = [code for code, _ in settings.LANGUAGES if code != "en"]
MARKED_TEXT = re.compile(r"""\b(?:gettext|_)\(u?(['"])(.+?)\1\)""")


@pytest.mark.parametrize(
    ("accepted", "language", "button"),
    [
        ("es-MX,es;q=0.9,en;q=0.8", "es", "Aceptar y continuar"),
        ("ja,de-CH;q=0.8", "de", "Zustimmen und weiter"),
        ("ja", "en", "Agree and continue"),
    ],
)
def test_the_page_is_served_in_the_browsers_language(link, accepted, language, button):
    page = link.http.get(link.url, headers={"Accept-Language": accepted}).text
    assert f'<html lang="{language}"' in page
    assert button in page


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_text_that_a_customer_sees_is_in_the_compiled_catalogue(language):
    texts = {hints.FALLBACK, *hints.HINTS.values(), *consent.TEXTS}
    for template in (settings.ASSETS_DIR / "templates" / "capture").rglob("*.html"):
        source = templatize(template.read_text(encoding="utf-8"))
        texts.update(text for _, text in MARKED_TEXT.findall(source))
    assert {"Agree and continue", "Your camera is busy"} <= texts

    catalogue = gettext.translation("django", settings.LOCALE_PATHS[0], [language])
    assert {text for text in texts if catalogue.gettext(text) == text} <= {"Sandbox", "Start"}
