from tests.routes.table import page

ROUTES = {
    "GET /dashboard/branding": page(200, team="developer"),
    "POST /dashboard/branding": page(400, team="developer"),
    "POST /dashboard/branding/logo/remove": page(302, team="developer"),
    "POST /dashboard/branding/reset": page(302, team="developer"),
    "GET /dashboard/branding/preview": page(200, team="developer"),
    "GET /dashboard/branding/colors": page(200, team="developer"),
    # It reports on a logo and saves nothing, so a bad one is an answer like any other.
    "POST /dashboard/branding/logo": page(200, team="developer"),
}


def values(owner):
    return {}
