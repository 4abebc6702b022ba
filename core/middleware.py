from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase, HttpResponseNotAllowed, JsonResponse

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


def explain_wrong_method(get_response: Handler) -> Handler:
    """Give a page's 405, which Django leaves empty, the same body as the API's."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if not isinstance(response, HttpResponseNotAllowed):
            return response
        body = {"detail": f'Method "{request.method}" not allowed.'}
        return JsonResponse(body, status=405, headers={"Allow": response["Allow"]})

    return middleware
