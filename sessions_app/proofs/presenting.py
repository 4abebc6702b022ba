"""What the dashboard and the public page share."""

from datetime import datetime
from typing import Any

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from sessions_app.proofs import documents


def as_file(proof: documents.Document) -> HttpResponse:
    disposition = content_disposition_header(True, f"proof-{proof['session_id']}.json")
    headers = {"Content-Disposition": disposition}
    return HttpResponse(documents.pretty(proof), content_type="application/json", headers=headers)


def summary_of(proof: documents.Document) -> dict[str, Any]:
    """For a proof that has been verified."""
    return {
        "proof": proof,
        "completed_at": datetime.fromisoformat(proof["completed_at"]),
        "consented_at": datetime.fromisoformat(proof["consent"]["consented_at"]),
        "is_test": documents.is_test(proof),
    }
