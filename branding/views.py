"""The public files that a customer's browser loads."""

import re

from django.core.files.storage import default_storage
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe
from django_scopes import scopes_disabled

from branding import theme
from branding.logos.logo import CONTENT_TYPES
from branding.models import Branding
from branding.services import logo_key

# Even an SVG that is opened as a page, and that cleaning had missed, can run and load nothing.
LOGO_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"


@require_safe
def logo_file(request: HttpRequest, name: str) -> HttpResponse:
    with scopes_disabled():
        if not name.isprintable() or not Branding.objects.filter(logo_name=name).exists():
            raise Http404
    try:
        with default_storage.open(logo_key(name)) as file:
            content = file.read()
    except FileNotFoundError:  # Replaced a moment ago.
        raise Http404 from None
    return HttpResponse(
        content,
        content_type=CONTENT_TYPES[name.rpartition(".")[2]],
        headers={
            "Cache-Control": "public, max-age=31536000, immutable",
            "Content-Security-Policy": LOGO_POLICY,
            "Cross-Origin-Resource-Policy": "cross-origin",
        },
    )


@require_safe
def stylesheet(request: HttpRequest, **digits: str) -> HttpResponse:
    """The colours are in the address, so a change shows at once and no tenant is named."""
    if not all(re.fullmatch("[0-9A-F]{6}", value) for value in digits.values()):
        raise Http404
    return HttpResponse(
        theme.stylesheet(**{name: f"#{value}" for name, value in digits.items()}),
        content_type="text/css; charset=utf-8",
        headers={"Cache-Control": "public, max-age=86400"},
    )
