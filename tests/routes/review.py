from tests.review.past import add_rule, ended
from tests.routes.table import EVERY_ROLE, bearer, bearer_or_key, page

RULES = "/api/v1/rules"
RULE = f"{RULES}/{{rule_id}}"
SESSION = "/api/v1/sessions/{session_id}"
RULE_PAGE = "/dashboard/rules/{rule_id}"
REVIEW_PAGE = "/dashboard/review/{session_id}"
DECIDE = {"scope": "reviews:write", "team": "reviewer"}

ROUTES = {
    f"GET {RULES}": bearer(200, team=EVERY_ROLE),
    f"POST {RULES}": bearer(400),
    f"PUT {RULES}/order": bearer(400),
    f"POST {RULES}/dry-run": bearer(400, team=EVERY_ROLE),
    f"GET {RULES}/settings": bearer(200, team=EVERY_ROLE),
    f"PUT {RULES}/settings": bearer(400),
    f"GET {RULE}": bearer(200, others=404, team=EVERY_ROLE),
    f"PUT {RULE}": bearer(400, others=404),
    f"PATCH {RULE}": bearer(200, others=404),
    f"DELETE {RULE}": bearer(204, others=404),
    "GET /api/v1/reviews": bearer_or_key(200, **DECIDE),
    f"GET {SESSION}/review": bearer_or_key(200, 403, scope="sessions:read", team=EVERY_ROLE),
    f"POST {SESSION}/decisions": bearer_or_key(400, others=403, **DECIDE),
    f"PUT {SESSION}/hold": bearer_or_key(200, others=403, **DECIDE),
    f"DELETE {SESSION}/hold": bearer_or_key(204, others=403, **DECIDE),
    "GET /dashboard/rules": page(200, team=EVERY_ROLE),
    "GET /dashboard/rules/new": page(200),
    "POST /dashboard/rules/new": page(400),
    "POST /dashboard/rules/strict-mode": page(302),
    "GET /dashboard/rules/strict-mode/dry-run": page(200, team=EVERY_ROLE),
    f"GET {RULE_PAGE}/dry-run": page(200, others=404, team=EVERY_ROLE),
    f"GET {RULE_PAGE}/edit": page(200, others=404),
    f"POST {RULE_PAGE}/edit": page(400, others=404),
    **{
        f"POST {RULE_PAGE}/{action}": page(302, others=404)
        for action in ("enable", "disable", "up", "down", "delete")
    },
    "GET /dashboard/review": page(200, team="reviewer"),
    "POST /dashboard/review/start": page(302, team="reviewer"),
    f"POST {REVIEW_PAGE}/decide": page(400, others=404, team="reviewer"),
    f"POST {REVIEW_PAGE}/next": page(302, others=404, team="reviewer"),
    f"POST {REVIEW_PAGE}/skip": page(302, others=404, team="reviewer"),
    f"POST {REVIEW_PAGE}/hold": page(200, others=404, team="reviewer"),
    f"POST {REVIEW_PAGE}/release": page(204, others=404, team="reviewer"),
}


def values(owner):
    return {"rule_id": add_rule(owner)["rule_id"], "session_id": ended(owner)}
