from tests.routes.table import master_page

ROUTES = {"GET /admin/": master_page(200)}


def values(owner):
    return {}
