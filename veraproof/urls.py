from django.urls import include, path

from veraproof import views
from veraproof.openapi import views as openapi

dashboard = [
    path("", include("accounts.pages.urls")),
    path("", include("sessions_app.pages.urls")),
    path("", include("sessions_app.analytics.page_urls")),
    path("", include("webhooks.pages.urls")),
    path("", include("billing.pages.urls")),
    path("", include("branding.pages.urls")),
    path("", include("adminpanel.pages.urls")),
]

urlpatterns = [
    path("", views.HomeView.as_view(), name="home"),
    path("health", views.HealthView.as_view(), name="health"),
    path("api/v1/openapi.json", openapi.document, name="openapi"),
    path("api/v1/docs", openapi.swagger_ui, name="swagger-ui"),
    path("api/v1/redoc", openapi.redoc, name="redoc"),
    path("api/v1/", include("accounts.urls")),
    path("api/v1/", include("sessions_app.api_urls")),
    path("api/v1/", include("sessions_app.analytics.urls")),
    path("api/v1/", include("billing.urls")),
    path("api/v1/", include("webhooks.urls")),
    path("api/v1/", include("branding.urls")),
    path("api/v1/", include("adminpanel.urls")),
    path("", include("sessions_app.urls")),
    path("", include((dashboard, "dashboard"))),
    path("admin/", include("veraproof.staff.urls")),
]

handler400 = "core.errors.bad_request"
handler403 = "core.errors.forbidden"
handler404 = "core.errors.not_found"
handler500 = "core.errors.server_error"
