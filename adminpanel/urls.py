from django.urls import path

from adminpanel.api import PlatformViewSet, TenantViewSet

platform, tenant = PlatformViewSet.as_view, TenantViewSet.as_view
# Any text, so that a caller without the role gets 403 even for a malformed id.
TENANT = "admin/tenants/<str:tenant_id>"

urlpatterns = [
    path("admin/tenants", platform({"get": "list_tenants"}), name="admin-tenants"),
    path(TENANT, tenant({"get": "retrieve"}), name="admin-tenant"),
    path(f"{TENANT}/sessions", tenant({"get": "sessions"}), name="admin-tenant-sessions"),
    path(f"{TENANT}/suspend", tenant({"post": "suspend"}), name="admin-tenant-suspend"),
    path(f"{TENANT}/restore", tenant({"post": "restore"}), name="admin-tenant-restore"),
    path(
        "admin/master-admins", platform({"post": "create_master_admin"}), name="admin-master-admins"
    ),
    path("admin/platform-stats", platform({"get": "stats"}), name="admin-platform-stats"),
    path("admin/system-health", platform({"get": "health"}), name="admin-system-health"),
]
