from django.http import HttpResponse
from django.utils.http import content_disposition_header

from billing.models import Invoice
from billing.pdf.invoice import render


def as_download(invoice: Invoice) -> HttpResponse:
    disposition = content_disposition_header(True, f"{invoice.invoice_number}.pdf")
    return HttpResponse(
        render(invoice),
        content_type="application/pdf",
        headers={"Content-Disposition": disposition, "Cache-Control": "no-store"},
    )
