from tests.routes.table import bearer

ROUTES = {
    "GET /api/v1/analytics/stats": bearer(200),
    "GET /api/v1/analytics/trends": bearer(400),
    "GET /api/v1/analytics/outcome-distribution": bearer(200),
    "GET /api/v1/analytics/export": bearer(400),
}


def values(owner):
    return {}
