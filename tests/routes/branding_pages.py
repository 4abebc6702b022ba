from tests.routes.table import page

ROUTES = {
    "GET /dashboard/branding": page(200),
    "POST /dashboard/branding": page(400),
    "POST /dashboard/branding/logo/remove": page(302),
    "POST /dashboard/branding/reset": page(302),
    "GET /dashboard/branding/preview": page(200),
    "GET /dashboard/branding/colors": page(200),
    # It reports on a logo and saves nothing, so a bad one is an answer like any other.
    "POST /dashboard/branding/logo": page(200),
}


def values(owner):
    return {}
