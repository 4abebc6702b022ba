from tests.routes.table import master_only

TENANT = "/api/v1/admin/tenants/{tenant_id}"


def admin(status):
    return master_only(status, owner_key=403, outsider_key=403)


ROUTES = {
    "GET /api/v1/admin/tenants": admin(200),
    f"GET {TENANT}": admin(200),
    f"GET {TENANT}/sessions": admin(200),
    f"POST {TENANT}/suspend": admin(200),
    f"POST {TENANT}/restore": admin(200),
    "POST /api/v1/admin/master-admins": admin(400),
    "GET /api/v1/admin/platform-stats": admin(200),
    "GET /api/v1/admin/system-health": admin(200),
}


def values(owner):
    return {"tenant_id": str(owner.tenant.pk)}
