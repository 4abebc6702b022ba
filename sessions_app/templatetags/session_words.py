import re

from django import template
from django.urls import reverse
from django.utils.html import escape, format_html
from django.utils.safestring import mark_safe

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
def outcome(code: str) -> str:
    return wording.OUTCOMES[code]


@register.filter
def step(state: str) -> str:
    return wording.STEPS.get(state, state)
