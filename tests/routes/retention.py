from tests.routes.table import bearer, bearer_or_key, page

SESSION = "/api/v1/sessions/{session_id}"
EVIDENCE = "/dashboard/sessions/{session_id}"
KEEPERS = "developer reviewer"
KEEP = {"others": 403, "scope": "evidence:write", "team": KEEPERS}

ROUTES = {
    f"POST {SESSION}/claim": bearer_or_key(200, **KEEP),
    f"DELETE {SESSION}/claim": bearer_or_key(200, **KEEP),
    f"POST {SESSION}/redact": bearer_or_key(200, others=403, scope="sessions:redact"),
    "GET /api/v1/retention": bearer(200),
    "PUT /api/v1/retention": bearer(400),
    "GET /api/v1/retention/preview": bearer(400),
    "GET /api/v1/account/export": bearer(200),
    "POST /api/v1/account/close": bearer(400),
    "GET /dashboard/data": page(200),
    "POST /dashboard/data": page(400),
    "POST /dashboard/data/export": page(200),
    "GET /dashboard/data/close": page(200),
    "POST /dashboard/data/close": page(400),
    f"POST {EVIDENCE}/claim": page(302, others=404, team=KEEPERS),
    f"POST {EVIDENCE}/unclaim": page(302, others=404, team=KEEPERS),
    f"POST {EVIDENCE}/redact": page(302, others=404),
}


def values(owner):
    body = {"return_url": "https://example.com"}
    session = owner.key_client("sandbox").post("/api/v1/sessions", body).json()
    return {"session_id": session["session_id"]}
