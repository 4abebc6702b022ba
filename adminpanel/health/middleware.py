import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from adminpanel.health.recorder import recorder

Handler = Callable[[HttpRequest], HttpResponseBase]


def count_requests(get_response: Handler) -> Handler:
    """List it first, so that it sees the time and the errors of all other middleware."""
    # Probes and static files are many and quick, and would hide a slow or failing API.
    uncounted = ("/health", "/metrics", str(settings.STATIC_URL))

    def middleware(request: HttpRequest) -> HttpResponseBase:
        started = time.perf_counter()
        response = get_response(request)
        if not request.path_info.startswith(uncounted):
            milliseconds = (time.perf_counter() - started) * 1000
            recorder.count(milliseconds, is_error=response.status_code >= 500)
        return response

    return middleware
