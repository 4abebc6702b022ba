from tests.routes.table import EVERY_ROLE, bearer

ROUTES = {
    "GET /api/v1/analytics/stats": bearer(200, team=EVERY_ROLE),
    "GET /api/v1/analytics/trends": bearer(400, team=EVERY_ROLE),
    "GET /api/v1/analytics/outcome-distribution": bearer(200, team=EVERY_ROLE),
    "GET /api/v1/analytics/export": bearer(400, team=EVERY_ROLE),
}


def values(owner):
    return {}
