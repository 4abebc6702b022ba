"""Made-up sessions for the API reference."""

from typing import Any

from scoring.report import ENGINE_VERSION

NEW_SESSION = {"return_url": "https://example.com/done", "metadata": {"user_id": "u-1042"}}

_ID = "6f1d2c3a-8b4e-4f5a-9c7d-0e1f2a3b4c5d"
_TENANT_ID = "0a9b8c7d-6e5f-4a3b-8c1d-2e3f4a5b6c7d"
_OUTCOME: dict[str, Any] = {
    "session_id": _ID,
    "environment": "production",
    "subject": "face",
    "is_sample": False,
    "state": "idle",
    "status": "pending",
    "verdict": None,
    "decision": None,
    "decided_at": None,
    "tier_1_score": None,
    "tier_2_score": None,
    "final_trust_score": None,
    "correlation_value": None,
    "reasoning": None,
    "engine_version": None,
    "completed_at": None,
    "metadata": NEW_SESSION["metadata"],
}
SESSION = _OUTCOME | {
    "tenant_id": _TENANT_ID,
    "return_url": NEW_SESSION["return_url"],
    "created_at": "2026-01-15T14:30:00.000Z",
    "expires_at": "2026-01-15T14:45:00.000Z",
    "attempts_left": 3,
    "cancelled_by": None,
    "claimed_until": None,
    "captures_deleted_at": None,
    "redacted_at": None,
    "video_s3_key": None,
    "imu_data_s3_key": None,
    "optical_flow_s3_key": None,
}
CREATED = {
    "session_url": "https://verify.example.com/verify/bx0sOotOT1qcfQ4fKjtMXQ",
    **SESSION,
    "bound_to": None,
}
PAGE = {"sessions": [SESSION], "total": 1, "limit": 25, "offset": 0}
DETAIL = SESSION | {
    "bound_to": None,
    "consent": None,
    "checks": [],
    "attempts": [],
    "timeline": [
        {
            "at": SESSION["created_at"],
            "event": "created",
            "state": "idle",
            "attempt_id": None,
            "screen": None,
        }
    ],
}
_ENDED = {"state": "complete", "completed_at": "2026-01-15T14:31:12.000Z"}
CANCELLED = SESSION | _ENDED | {"status": "cancelled", "cancelled_by": "partner"}
RESULTS = {
    **_OUTCOME,
    **_ENDED,
    "status": "success",
    "verdict": "pass",
    "decision": "approved",
    "decided_at": _ENDED["completed_at"],
    "tier_1_score": 95,
    "tier_2_score": 90,
    "final_trust_score": 93,
    "correlation_value": 0.98,
    "reasoning": "The picture and the motion sensors tell the same story.",
    "engine_version": ENGINE_VERSION,
    "tier_1_verdict": "pass",
    "tier_2_verdict": "pass",
    "checks": [
        {
            "name": "reuse",
            "tier": 2,
            "outcome": "pass",
            "measure": "closest",
            "value": 0.21,
            "threshold": 0.75,
            "explanation": "This capture has not been seen before.",
        }
    ],
    "video": {"frames": 270, "seconds": 9.0, "width": 480, "height": 640},
}
ARTIFACT = {"url": "https://verify.example.com/files/InNlc3Npb25zLzEtdmlkZW8ud2VibSI"}
