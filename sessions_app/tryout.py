"""The link that `veraproof serve` prints: a whole verification with no account and no code."""

from datetime import timedelta
from uuid import UUID

from django.core import signing
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_GET
from django_scopes import scope

from accounts.models import Environment
from accounts.services import demo_tenant
from core.errors import QuotaExceeded
from core.urls_public import absolute_url
from sessions_app.capture.links import session_path
from sessions_app.capture.views import unknown_link
from sessions_app.models import Session
from sessions_app.serializers import ResultsSerializer
from sessions_app.services.sessions import create_session, up_to_date

LINK_LIFETIME = timedelta(days=1)
# A session that starts in the link's last minute must still be able to show its result.
RESULT_LIFETIME = LINK_LIFETIME + timedelta(hours=1)


def try_path() -> str:
    return reverse("try", args=[_signer().sign("t")])


@require_GET
def start(request: HttpRequest, secret: str) -> HttpResponse:
    if not _is_valid(secret, LINK_LIFETIME):
        return unknown_link(request)
    try:
        session = create_session(
            demo_tenant(),
            environment=Environment.SANDBOX,
            return_url=absolute_url(request, reverse("try-result", args=[secret])),
        )
    except QuotaExceeded as error:
        return JsonResponse({"detail": error.detail}, status=error.status_code)
    return redirect(session_path(session))


@require_GET
def result(request: HttpRequest, secret: str) -> HttpResponse:
    try:
        session_id = UUID(request.GET.get("session_id", ""))
    except ValueError:
        return unknown_link(request)
    if not _is_valid(secret, RESULT_LIFETIME):
        return unknown_link(request)
    with scope(tenant=demo_tenant()):
        session = Session.objects.filter(pk=session_id).first()
        if session is None:
            return unknown_link(request)
        session = up_to_date(session)
        context = {
            "result": ResultsSerializer(session).data if session.result_attempt else None,
            "status": session.status,
            "again_url": reverse("try", args=[secret]),
        }
    return render(request, "tryout/result.html", context)


def _signer() -> signing.TimestampSigner:
    # A terminal may stop a clickable link at a colon, the usual separator.
    return signing.TimestampSigner(salt="sessions.try", sep=".")


def _is_valid(secret: str, lifetime: timedelta) -> bool:
    try:
        _signer().unsign(secret, max_age=lifetime)
    except signing.BadSignature:
        return False
    return True
