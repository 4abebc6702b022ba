from tests.routes.table import everyone

ROUTES = {"GET /admin/": everyone(302, master_cookie=200)}


def values(owner):
    return {}
