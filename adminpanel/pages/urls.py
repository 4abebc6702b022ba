from django.urls import path

from adminpanel.pages.health_view import HealthView
from adminpanel.pages.platform_view import PlatformView
from adminpanel.pages.tenant_views import RestoreView, SuspendView, TenantsView, TenantView

TENANT = "dashboard/admin/tenants/<str:tenant_id>"

urlpatterns = [
    path("dashboard/admin/tenants", TenantsView.as_view(), name="tenants"),
    path(TENANT, TenantView.as_view(), name="tenant"),
    path(f"{TENANT}/suspend", SuspendView.as_view(), name="tenant-suspend"),
    path(f"{TENANT}/restore", RestoreView.as_view(), name="tenant-restore"),
    path("dashboard/admin/platform", PlatformView.as_view(), name="platform"),
    path("dashboard/admin/health", HealthView.as_view(), name="health"),
]
