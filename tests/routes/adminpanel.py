from tests.routes.table import master_only

TENANT = "/api/v1/admin/tenants/{tenant_id}"

ROUTES = {
    "GET /api/v1/admin/tenants": master_only(200),
    f"GET {TENANT}": master_only(200),
    f"GET {TENANT}/sessions": master_only(200),
    f"POST {TENANT}/suspend": master_only(200),
    f"POST {TENANT}/restore": master_only(200),
    "POST /api/v1/admin/master-admins": master_only(400),
    "GET /api/v1/admin/platform-stats": master_only(200),
    "GET /api/v1/admin/system-health": master_only(200),
}


def values(owner):
    return {"tenant_id": str(owner.tenant.pk)}
