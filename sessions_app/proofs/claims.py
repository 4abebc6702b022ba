"""What a proof says. It leaves the tenant, so each field is named here and none is passed on."""

from datetime import datetime
from typing import Any

from core.renderers import format_datetime
from sessions_app.models import Attempt, Session

# No explanation: that of the reuse check names other sessions.
CHECK_FIELDS = ("name", "tier", "outcome", "measure", "value", "threshold")


def claims_of(session: Session, attempt: Attempt, issued_at: datetime) -> dict[str, Any]:
    report = attempt.report or {}
    return {
        "session_id": str(session.pk),
        "tenant_id": str(session.tenant_id),
        "environment": str(session.environment),
        "is_sample": bool(attempt.sample),
        "subject": str(session.subject),
        "status": str(session.status),
        "verdict": str(session.verdict),
        "final_trust_score": session.final_trust_score,
        "tier_1_score": session.tier_1_score,
        "tier_2_score": session.tier_2_score,
        "engine_version": report.get("engine_version"),
        "completed_at": _time(session.completed_at),
        "issued_at": _time(issued_at),
        "consent": consent_of(attempt),
        "challenge": {
            "attempt_number": attempt.number,
            "camera": str(attempt.camera),
            "prompts": [{"t": each["t"], "move": each["move"]} for each in attempt.prompts],
            "duration_ms": attempt.duration_ms,
            "started_at": _time(attempt.started_at),
        },
        "capture": {
            "video_sha256": attempt.video_sha256,
            "imu_sha256": attempt.imu_sha256,
            "sealed_at": _time(attempt.sealed_at),
        },
        "checks": [
            {name: check[name] for name in CHECK_FIELDS if name in check}
            for check in report.get("checks", [])
        ],
    }


def consent_of(attempt: Attempt) -> dict[str, Any]:
    """An attempt from before texts were recorded has the time alone."""
    consent = getattr(attempt, "consent", None)
    return {
        "text": consent.text if consent else None,
        "language": consent.language if consent else None,
        "consented_at": _time(attempt.consented_at),
        "is_from_page": bool(consent and consent.is_from_page),
    }


def _time(moment: datetime | None) -> str | None:
    return format_datetime(moment) if moment else None
