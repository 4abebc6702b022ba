from tests.routes.table import bearer, everyone

ROUTES = {
    "POST /api/v1/auth/signup": everyone(400),
    "POST /api/v1/auth/login": everyone(400),
    "POST /api/v1/auth/refresh": everyone(400),
    "GET /api/v1/api-keys": bearer(200, team="developer"),
    "POST /api/v1/api-keys": bearer(400, team="developer"),
    "PATCH /api/v1/api-keys/{key_id}": bearer(400, others=404, team="developer"),
    "DELETE /api/v1/api-keys/{key_id}": bearer(204, others=403, team="developer"),
    "GET /api/v1/api-keys/{key_id}/usage": bearer(200, others=404, team="developer"),
}


def values(owner):
    return {"key_id": owner.create_key()["key_id"]}
