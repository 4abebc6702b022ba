from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase, HttpResponseNotAllowed, JsonResponse

from core import request_id, throttling
from core.body_limit import OUTAGE_KEY, PASSED_LIMIT_KEY
from core.outages.answers import unavailable
from core.outages.causes import despite_outage
from core.pages.paths import is_page
from core.pages.problems import problem

Handler = Callable[[HttpRequest], HttpResponseBase]


def identify_requests(get_response: Handler) -> Handler:
    """Give the request an id, unless the ASGI application already has."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        offered = request_id.current.get() or request.headers.get(request_id.HEADER, "")
        with request_id.using(request_id.chosen(offered)):
            response = get_response(request)
            response[request_id.HEADER] = request_id.current.get()
        return response

    return middleware


def security_headers(get_response: Handler) -> Handler:
    """Those that Django's own middleware does not set."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        response.setdefault("Cache-Control", "no-store")
        response.setdefault("Permissions-Policy", settings.PERMISSIONS_POLICY)
        response.setdefault("X-Frame-Options", "DENY")
        # Django would send it only if it saw HTTPS itself, which a proxy may hide.
        if settings.PUBLIC_URL.startswith("https:"):
            response.setdefault("Strict-Transport-Security", "max-age=31536000")
        return response

    return middleware


def rate_limits(get_response: Handler) -> Handler:
    """Count the requests that were refused before the throttle saw them, and report the limit."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if throttling.HEADERS_KEY not in request.META and response.status_code != 503:
            with despite_outage("count a request"):  # The answer is made, and may tell of a change.
                response = _counted(request, response)
        for name, value in request.META.get(throttling.HEADERS_KEY, {}).items():
            response[name] = value
        return response

    return middleware


def _counted(request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
    who = throttling.address_of if response.status_code == 401 else throttling.caller_of
    try:
        throttling.count(request, who(request))
    except throttling.RateLimited as limited:
        # A change that has been made must be reported as made.
        if response.status_code >= 400 or request.method in ("GET", "HEAD"):
            headers = {"Retry-After": str(limited.wait)}
            return JsonResponse({"detail": limited.detail}, status=429, headers=headers)
    return response


def refuse_large_bodies(get_response: Handler) -> Handler:
    """Answer for `limit_bodies`, from where the answer gets every header that others get."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        scope = getattr(request, "scope", {})
        if outage := scope.get(OUTAGE_KEY):
            return unavailable(request, outage)
        if limit := scope.get(PASSED_LIMIT_KEY):
            detail = f"Request payload exceeds maximum size: {limit.description}."
            if is_page(request):
                return problem(request, 413, f"Nothing was changed: {limit.description}.")
            return JsonResponse({"detail": detail}, status=413)
        return get_response(request)

    return middleware


def explain_wrong_method(get_response: Handler) -> Handler:
    """Give a page's 405, which Django leaves empty, the same body as the API's."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if not isinstance(response, HttpResponseNotAllowed):
            return response
        if is_page(request) and "text/html" in request.headers.get("Accept", ""):
            page = problem(request, 405, "Use the dashboard's own links and buttons for this.")
            page["Allow"] = response["Allow"]
            return page
        body = {"detail": f'Method "{request.method}" not allowed.'}
        return JsonResponse(body, status=405, headers={"Allow": response["Allow"]})

    return middleware
