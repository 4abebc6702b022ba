import re
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import mark_safe
from django.utils.text import Truncator

from core.templatetags.dashboard import NOTHING
from sessions_app.pages import gauges, wording
from sessions_app.review.strictness import is_borderline

register = template.Library()
register.filter("gauge", gauges.gauge_of)
register.filter("is_borderline", is_borderline)
register.filter("headline", wording.headline_of)
register.filter("status", wording.status_of)
register.filter("metadata_rows", wording.metadata_rows)

_SESSION = re.compile(r"(?<=session )[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")


@register.filter
def link_sessions(reason: str) -> str:
    """A reused capture's reason names the session in which it was first seen."""

    def link(found: re.Match[str]) -> str:
        url = reverse("dashboard:session", args=[found[0]])
        return format_html('<a class="mono" href="{}">{}</a>', url, found[0][:8])

    return mark_safe(_SESSION.sub(link, escape(reason)))


@register.filter
def metadata_line(metadata: dict[str, Any]) -> str:
    """The first three pairs, for a table's cell. Not a template, as every row pays for it."""
    rows = [
        (_shorten(key, 40), _shorten(value, 60))
        for key, value in wording.metadata_rows(metadata)[:3]
    ]
    return format_html(
        '<span class="metadata-line" title="{}">{}</span>',
        " · ".join(f"{key} {value}" for key, value in rows),
        format_html_join(" · ", '<span class="muted">{}</span> <bdi>{}</bdi>', rows) or NOTHING,
    )


def _shorten(text: str, length: int) -> str:
    # Truncator is slow even when it has nothing to cut.
    return text if len(text) <= length else Truncator(text).chars(length)


@register.filter
def outcome(code: str) -> str:
    return wording.OUTCOMES[code]


@register.filter
def step(state: str) -> str:
    return wording.STEPS.get(state, state)
