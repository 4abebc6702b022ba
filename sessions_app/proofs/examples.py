"""A made-up proof for the API reference. Its signature is not a real one."""

from typing import Any

from scoring.report import ENGINE_VERSION
from sessions_app.proofs.documents import ALGORITHM, FORMAT

_KEY_ID = "56475aa75463474c"
_PUBLIC_KEY = "A6EHv/POEL4dcN0Y50vAmWfk1jCbpQ1fHdyGZBJVMbg="

PROOF: dict[str, Any] = {
    "format": FORMAT,
    "session_id": "6f1d2c3a-8b4e-4f5a-9c7d-0e1f2a3b4c5d",
    "tenant_id": "0a9b8c7d-6e5f-4a3b-8c1d-2e3f4a5b6c7d",
    "environment": "production",
    "is_sample": False,
    "subject": "face",
    "status": "success",
    "verdict": "pass",
    "final_trust_score": 93,
    "tier_1_score": 95,
    "tier_2_score": 90,
    "engine_version": ENGINE_VERSION,
    "completed_at": "2026-01-15T14:31:12.000Z",
    "issued_at": "2026-01-15T14:31:12.000Z",
    "consent": {
        "text": "We record a short video of your face, without sound.\nAgree and continue",
        "language": "en",
        "consented_at": "2026-01-15T14:30:58.000Z",
        "is_from_page": True,
    },
    "challenge": {
        "attempt_number": 1,
        "camera": "user",
        "prompts": [{"t": 1000, "move": "left"}, {"t": 2400, "move": "center"}],
        "duration_ms": 9000,
        "started_at": "2026-01-15T14:30:58.000Z",
    },
    "capture": {
        "video_sha256": "9c" * 32,
        "imu_sha256": "4e" * 32,
        "sealed_at": "2026-01-15T14:31:07.000Z",
    },
    "checks": [{"name": "reuse", "tier": 2, "outcome": "pass", "value": None, "threshold": None}],
    "signature": {"algorithm": ALGORITHM, "key_id": _KEY_ID, "value": "b7" * 64},
}
NEW_LINK = {"label": "Dispute 1042", "expires_in_days": 30}
LINK = {
    "link_id": "3c2b1a09-8f7e-4d6c-9b5a-4f3e2d1c0b9a",
    "label": NEW_LINK["label"],
    "status": "active",
    "created_at": "2026-01-16T09:00:00.000Z",
    "expires_at": "2026-02-15T09:00:00.000Z",
    "revoked_at": None,
    "last_opened_at": None,
}
CREATED_LINK = {"url": "https://verify.example.com/proof/Zk3v8Qw1nT6yB0sLx4Hc9A"} | LINK
LINKS = {"links": [LINK], "total": 1, "limit": 25, "offset": 0}
QUESTION = {"proof": PROOF, "email": "name@example.com"}
KEYS = {
    "keys": [
        {
            "key_id": _KEY_ID,
            "algorithm": ALGORITHM,
            "public_key": _PUBLIC_KEY,
            "public_key_pem": (
                f"-----BEGIN PUBLIC KEY-----\nMCowBQYDK2VwAyEA{_PUBLIC_KEY}\n"
                "-----END PUBLIC KEY-----\n"
            ),
            "created_at": "2026-01-02T08:00:00.000Z",
            "retired_at": None,
        }
    ],
    "withdrawn_keys": [{"key_id": "0f3a9c1be27d4856", "withdrawn_at": "2026-01-02T08:00:00.000Z"}],
}
