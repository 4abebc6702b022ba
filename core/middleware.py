from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase

from core.throttling import HEADERS_KEY

Handler = Callable[[HttpRequest], HttpResponseBase]


def api_headers(get_response: Handler) -> Handler:
    """Report the caller's rate limit, and keep tokens and results out of caches."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        for name, value in request.META.get(HEADERS_KEY, {}).items():
            response[name] = value
        response.setdefault("Cache-Control", "no-store")
        return response

    return middleware
