"""What a link shows to someone with no account."""

from collections.abc import Callable
from functools import wraps

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import translation
from django.views.decorators.http import require_safe

from sessions_app.proofs import documents
from sessions_app.proofs.presenting import as_file, summary_of
from sessions_app.proofs.services import keys, links

HEADERS = {
    "Cache-Control": "no-store",
    "Content-Language": "en",
    "Referrer-Policy": "no-referrer",
    "X-Robots-Tag": "noindex, nofollow",
}


def _behind_link(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @require_safe
    @wraps(view)
    def opened(request: HttpRequest, token: str) -> HttpResponse:
        with translation.override("en"):
            if proof := links.open_link(token):
                response = view(request, token, proof)
            else:  # One answer for unknown, expired, revoked and redacted.
                response = render(request, "proofs/gone.html", status=404)
        for name, value in HEADERS.items():
            response[name] = value
        return response

    return opened


@_behind_link
def page(request: HttpRequest, token: str, proof: documents.Document) -> HttpResponse:
    try:
        documents.verify(proof, keys.trusted_keys())
    except documents.InvalidProof as error:
        return render(request, "proofs/invalid.html", {"problem": error})
    download_url = reverse("shared-proof-file", args=[token])
    return render(request, "proofs/page.html", {**summary_of(proof), "download_url": download_url})


@_behind_link
def download(request: HttpRequest, token: str, proof: documents.Document) -> HttpResponse:
    return as_file(proof)
