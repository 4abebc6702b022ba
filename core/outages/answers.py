"""The 503. Building it touches no database, cache or storage."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.log import log_response

from core.outages.causes import Outage
from core.pages.paths import is_page

RETRY_AFTER_SECONDS = 5
UNAVAILABLE = "The service is temporarily unavailable. Please try again in a few seconds."


def unavailable(request: HttpRequest, outage: Outage) -> HttpResponse:
    response = _body_for(request)
    response.status_code = 503
    response["Retry-After"] = str(RETRY_AFTER_SECONDS)
    # Only the log names the cause, and in one line: Django would add a traceback for each request.
    log_response("Answered 503, because %s", str(outage), response=response, request=request)
    return response


def _body_for(request: HttpRequest) -> HttpResponse:
    if request.headers.get("HX-Request"):  # The page stays as it is, and shows this as a toast.
        plain = "text/plain; charset=utf-8"
        return HttpResponse(UNAVAILABLE, content_type=plain, headers={"HX-Reswap": "none"})
    if "text/html" not in request.headers.get("Accept", "") or request.path.startswith("/api/"):
        return JsonResponse({"detail": UNAVAILABLE})
    # Without the request, whose user and messages are in the database.
    if is_page(request):
        return HttpResponse(render_to_string("503.html", {"was_form": request.method == "POST"}))
    return HttpResponse(render_to_string("500.html"))  # Translated, as customers need.
