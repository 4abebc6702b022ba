"""Keeps cookies and CSRF to the pages, away from the API and the phone's routes."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase, HttpResponseForbidden, HttpResponseRedirect
from django.middleware.csrf import CsrfViewMiddleware
from django.urls import is_valid_path
from django.utils import translation

from core.middleware import Handler
from core.pages.paths import is_page


def pages(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        if not is_page(request):
            for name in (settings.SESSION_COOKIE_NAME, settings.CSRF_COOKIE_NAME):
                request.COOKIES.pop(name, None)
            return get_response(request)
        # A quoted cookie can spell a NUL, which PostgreSQL refuses even to look for.
        if "\0" in request.COOKIES.get(settings.SESSION_COOKIE_NAME, ""):
            del request.COOKIES[settings.SESSION_COOKIE_NAME]
        with translation.override("en"):  # Only the capture page is translated.
            response = _slash_corrected(request) or get_response(request)
        response["Content-Language"] = "en"
        # Under no-referrer a browser posts forms with "Origin: null", which fails the CSRF check.
        response.setdefault("Referrer-Policy", "same-origin")
        if request.is_secure():  # As with `serve --lan`, which no setting tells of.
            for cookie in response.cookies.values():
                cookie["secure"] = True
        return response

    return middleware


def _slash_corrected(request: HttpRequest) -> HttpResponseRedirect | None:
    path = request.path_info
    if request.method not in ("GET", "HEAD") or is_valid_path(path):
        return None
    meant = path.rstrip("/") if path.endswith("/") else f"{path}/"
    if not is_valid_path(meant):
        return None
    query = request.META.get("QUERY_STRING")
    return HttpResponseRedirect(f"{meant}?{query}" if query else meant)


class PageCsrfMiddleware(CsrfViewMiddleware):
    """Elsewhere the credential is a header or the link itself, which no other site can supply."""

    def process_view(
        self,
        request: HttpRequest,
        callback: Callable[..., HttpResponseBase],
        callback_args: tuple[Any, ...],
        callback_kwargs: dict[str, Any],
    ) -> HttpResponseForbidden | None:
        if not is_page(request):
            return None
        return super().process_view(request, callback, callback_args, callback_kwargs)
