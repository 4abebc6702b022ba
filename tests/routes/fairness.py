from tests.routes.table import EVERY_ROLE, bearer, page

ROUTES = {
    "GET /api/v1/analytics/parity": bearer(200, team=EVERY_ROLE),
    "GET /dashboard/fairness": page(200, team=EVERY_ROLE),
}


def values(owner):
    return {}
