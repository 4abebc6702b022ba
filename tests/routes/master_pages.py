from tests.routes.table import master_page

TENANT = "/dashboard/admin/tenants/{tenant_id}"

ROUTES = {
    "GET /dashboard/admin/tenants": master_page(200),
    f"GET {TENANT}": master_page(200),
    f"POST {TENANT}/suspend": master_page(302),
    f"POST {TENANT}/restore": master_page(302),
    "GET /dashboard/admin/platform": master_page(200),
    "GET /dashboard/admin/health": master_page(200),
}


def values(owner):
    return {"tenant_id": str(owner.tenant.pk)}
