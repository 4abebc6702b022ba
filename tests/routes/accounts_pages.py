from tests.routes.table import CALLERS, EVERY_ROLE, everyone, page

SIGNED_IN = [caller for caller in CALLERS if caller.endswith("_cookie")]
ENTRANCE = everyone(200, **dict.fromkeys(SIGNED_IN, 302))

ROUTES = {
    "GET /signup": ENTRANCE,
    "POST /signup": everyone(400),
    "GET /login": ENTRANCE,
    "POST /login": everyone(400),
    "POST /logout": everyone(302),
    "GET /forgot-password": everyone(200),
    "POST /forgot-password": everyone(400),
    "GET /reset-password": everyone(400),
    "POST /reset-password": everyone(400),
    "POST /dashboard/environment": page(302, team=EVERY_ROLE),
    "GET /dashboard/api-keys": page(200, team="developer"),
    "POST /dashboard/api-keys": page(400, team="developer"),
    "GET /dashboard/api-keys/{key_id}/rename": page(200, others=404, team="developer"),
    "POST /dashboard/api-keys/{key_id}/rename": page(302, others=404, team="developer"),
    "POST /dashboard/api-keys/{key_id}/revoke": page(302, others=404, team="developer"),
}


def values(owner):
    return {"key_id": owner.create_key()["key_id"]}
