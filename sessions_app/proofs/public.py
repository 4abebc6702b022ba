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
from sessions_app.proofs.services import keys, links, proofs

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
            response = _answer(view, request, token)
        for name, value in HEADERS.items():
            response[name] = value
        return response

    return opened


def _answer(view: Callable[..., HttpResponse], request: HttpRequest, token: str) -> HttpResponse:
    try:
        proof = links.open_link(token)
    except proofs.Redacted:  # Since the link was found.
        proof = None
    except proofs.CannotSign:
        return render(request, "proofs/unsigned.html", status=503)
    if proof is None:  # One answer for unknown, expired, revoked and redacted.
        return render(request, "proofs/gone.html", status=404)
    try:
        keys.verify(proof)
    except documents.InvalidProof as error:
        # Not 200, or a download would be saved as if it were the proof.
        return render(request, "proofs/invalid.html", {"problem": error}, status=409)
    return view(request, token, proof)


@_behind_link
def page(request: HttpRequest, token: str, proof: documents.Document) -> HttpResponse:
    download_url = reverse("shared-proof-file", args=[token])
    return render(request, "proofs/page.html", {**summary_of(proof), "download_url": download_url})


@_behind_link
def download(request: HttpRequest, token: str, proof: documents.Document) -> HttpResponse:
    return as_file(proof)
