"""Sample requests and answers for the OpenAPI document."""

API_KEY = {
    "key_id": "c81f0b6e-94d7-4a25-b3c8-5e7a1d9f2c40",
    "api_key": "********-****-****-****-********8e53",
    "environment": "sandbox",
    "created_at": "2026-01-15T14:30:00.000Z",
    "last_used_at": None,
    "total_calls": 0,
    "revoked_at": None,
}
CREATED_API_KEY = {
    **API_KEY,
    "api_key": "2d6b8f14-c0a9-4e37-9b52-f4a1c7d08e53",
    "api_secret": "vps_...",
}
API_KEY_USAGE = {
    "key_id": API_KEY["key_id"],
    "total_calls": 5120,
    "calls_today": 36,
    "calls_this_week": 210,
    "calls_this_month": 845,
    "last_used_at": "2026-01-15T14:30:00.000Z",
}
