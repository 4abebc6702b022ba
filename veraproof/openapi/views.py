from csp.constants import NONCE
from csp.decorators import csp_update
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from veraproof.openapi.document import as_json


@require_safe
def document(request: HttpRequest) -> HttpResponse:
    return HttpResponse(as_json(), content_type="application/json")


@require_safe
@csp_update({"img-src": ["'self'", "data:"]})
def swagger_ui(request: HttpRequest) -> HttpResponse:
    return render(request, "api_docs/swagger_ui.html")


# ReDoc writes its styles at run time, and searches in a worker.
@require_safe
@csp_update(
    {"img-src": ["'self'", "data:"], "style-src": ["'self'", NONCE], "worker-src": ["blob:"]}
)
def redoc(request: HttpRequest) -> HttpResponse:
    return render(request, "api_docs/redoc.html")
