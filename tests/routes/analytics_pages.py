from tests.routes.table import page

ROUTES = {
    "GET /dashboard/analytics": page(200),
    "GET /dashboard/analytics/export": page(200),
}


def values(owner):
    return {}
