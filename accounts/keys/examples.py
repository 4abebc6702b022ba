"""Sample requests and answers for the OpenAPI document."""

API_KEY = {
    "key_id": "c81f0b6e-94d7-4a25-b3c8-5e7a1d9f2c40",
    "api_key": "********-****-****-****-********8e53",
    "environment": "sandbox",
    "name": "Checkout server",
    "scopes": ["sessions:read", "sessions:write"],
    "expires_at": None,
    "rate_limit": 120,
    "created_by": "b4d2e6f8-1a3c-4e5b-8d7f-9c0a2b4d6e81",
    "created_at": "2026-01-15T14:30:00.000Z",
    "last_used_at": None,
    "total_calls": 0,
    "revoked_at": None,
}
NEW_API_KEY = {name: API_KEY[name] for name in ("environment", "name", "scopes", "rate_limit")}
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
