"""Links to an invoice's PDF that work in a browser, which sends no Bearer token."""

from datetime import timedelta
from uuid import UUID

from django.core import signing
from django.http import HttpRequest
from django.urls import reverse

from core.urls_public import absolute_url

LIFETIME = timedelta(hours=1)


def _signer(invoice_id: UUID) -> signing.TimestampSigner:
    return signing.TimestampSigner(salt=f"billing.invoice.{invoice_id}", sep=".")


def download_url(request: HttpRequest, invoice_id: UUID) -> str:
    path = reverse("invoice-download", args=[invoice_id])
    return absolute_url(request, f"{path}?token={_signer(invoice_id).sign('pdf')}")


def opens(token: str, invoice_id: UUID) -> bool:
    try:
        _signer(invoice_id).unsign(token, max_age=LIFETIME)
    except signing.BadSignature:
        return False
    return True
