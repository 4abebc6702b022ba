"""Streamed and never stored, so that no copy is left for a later redaction to miss."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from django.apps import apps
from django.core.files.storage import default_storage
from django.http import HttpRequest, StreamingHttpResponse
from django.utils import timezone

from accounts.models import Tenant
from billing.pdf.invoice import render
from branding.services import branding_of, logo_key
from core import exports
from core.audit.services import audit
from core.zips import Member, file_pieces, zip_pieces
from sessions_app.proofs.services.exporting import signed_afresh
from sessions_app.retention.export.catalogue import EXPORTED, LEFT_OUT
from sessions_app.retention.ownership import rows_of
from sessions_app.retention.removal import NO_FILES

ZIP = "application/zip"
# By name, so that a secret that is added to an exported table stays out.
WITHHELD = re.compile(r"secret|password|token|encrypted|hash|digest|stripe_|^key$|^search_text$")


def download(request: HttpRequest, tenant: Tenant) -> StreamingHttpResponse:
    if request.method != "HEAD":
        audit(tenant.pk, "account.exported", tenant.pk)
    name = f"veraproof-{timezone.now():%Y-%m-%d}.zip"
    response = exports.download(request, zip_pieces(_members(tenant)), name, ZIP)
    response["Cache-Control"] = "no-store"
    return response


def columns_of(label: str) -> list[str]:
    fields = apps.get_model(label)._meta.concrete_fields
    return [field.attname for field in fields if not WITHHELD.search(field.attname)]


def _members(tenant: Tenant) -> Iterator[Member]:
    about = {"tenant_id": tenant.pk, "exported_at": timezone.now(), "left_out": LEFT_OUT}
    yield "export.json", exports.json_pieces(about)
    for label, name in EXPORTED.items():
        rows = exports.every_row(rows_of(tenant, label), columns_of(label))
        if label == "proofs.Proof":
            rows = signed_afresh(rows)
        yield f"{name}.jsonl", exports.json_lines(rows)
    invoices = rows_of(tenant, "billing.Invoice")
    for row in exports.every_row(invoices, ["id"]):
        invoice = invoices.get(pk=row["id"])
        yield f"invoices/{invoice.invoice_number}.pdf", [render(invoice)]
    if logo := branding_of(tenant).logo_name:
        yield from _stored(f"branding/{logo}", logo_key(logo))
    captured = rows_of(tenant, "sessions_app.Attempt").exclude(video_key="")
    for row in exports.every_row(captured, ["session_id", *NO_FILES]):
        for key in filter(None, map(row.get, NO_FILES)):
            yield from _stored(f"files/{row['session_id']}/{PurePosixPath(key).name}", key)


def _stored(name: str, key: str) -> Iterator[Member]:
    try:
        file = default_storage.open(key)
    except FileNotFoundError:  # Deleted since the export began.
        return
    with file:
        yield name, file_pieces(file)
