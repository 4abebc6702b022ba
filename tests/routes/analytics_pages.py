from tests.routes.table import EVERY_ROLE, page

ROUTES = {
    "GET /dashboard/analytics": page(200, team=EVERY_ROLE),
    "GET /dashboard/analytics/export": page(200, team=EVERY_ROLE),
}


def values(owner):
    return {}
