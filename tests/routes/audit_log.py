from tests.routes.table import bearer, page

ROUTES = {
    "GET /api/v1/audit-log": bearer(200),
    "GET /api/v1/audit-log/export": bearer(200),
    "GET /dashboard/audit-log": page(200),
    "GET /dashboard/audit-log/export": page(200),
}


def values(owner):
    return {}
