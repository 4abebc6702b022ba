"""The page that says why a request was refused."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

_TITLES = {
    400: "That request could not be understood",
    403: "You cannot open this page",
    404: "Page not found",
    413: "That is too large",
    429: "Too many requests",
}
NOT_FOUND = "Check that the address is complete, and that you are signed in to the right account."


def problem(request: HttpRequest, status: int, detail: str, title: str = "") -> HttpResponse:
    if request.headers.get("HX-Request"):  # The page stays as it is, and shows this as a toast.
        return HttpResponse(
            detail,
            status=status,
            content_type="text/plain; charset=utf-8",
            headers={"HX-Reswap": "none"},
        )
    user = getattr(request, "user", None)
    signed_in = user is not None and user.is_authenticated
    context = {
        "layout": "dashboard/base.html" if signed_in else "accounts/base.html",
        "signed_in": signed_in,
        "title": title or _TITLES.get(status, "That did not work"),
        "detail": detail,
    }
    return render(request, "dashboard/problem.html", context, status=status)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    detail = "Nothing was changed. Go back, reload the page and try again. Cookies must be allowed."
    if reason.startswith("Origin checking failed"):
        detail = (
            "Nothing was changed, because the form came from another address than this server's. "
            "If the server is behind a proxy, its operator must set VERAPROOF_PUBLIC_URL."
        )
    return problem(request, 403, detail, "This form could not be accepted")
