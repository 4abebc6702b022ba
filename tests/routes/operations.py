from tests.routes.table import everyone, master_only, master_page

ROUTES = {
    "GET /api/v1/admin/worker-activity": master_only(200),
    "GET /dashboard/admin/workers": master_page(200),
    "GET /metrics": everyone(404),  # No token is set.
}


def values(owner):
    return {}
