from sessions_app.examples import CANCELLED

RETENTION = {"capture_days": 30, "claim_days": 1095}
PREVIEW = {"capture_days": 30, "sessions_affected": 412}
CLAIM = {"days": 365}
UNCLAIMED = CANCELLED
CLAIMED = {**CANCELLED, "claimed_until": "2027-03-02T09:30:00Z"}
REDACTED = {
    **CANCELLED,
    "metadata": {},
    "return_url": "",
    "captures_deleted_at": "2026-03-02T09:30:00Z",
    "redacted_at": "2026-03-02T09:30:00Z",
}
CLOSE = {"password": "Correct-horse-1"}
CLOSED = {
    "tenant_id": CANCELLED["tenant_id"],
    "closed_at": "2026-03-02T09:30:00Z",
    "unpaid_invoices": ["INV-00042"],
}
