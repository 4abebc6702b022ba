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
    path("", include("accounts.keys.page_urls")),
    path("", include("accounts.security.page_urls")),
    path("", include("accounts.team.page_urls")),
    path("", include("accounts.audit_log.page_urls")),
    path("", include("sessions_app.review.page_urls")),
    path("", include("sessions_app.proofs.page_urls")),
    path("", include("sessions_app.retention.page_urls")),
    path("", include("sessions_app.fairness.page_urls")),
    path("", include("adminpanel.operations.page_urls")),
]

urlpatterns = [
    path("", views.HomeView.as_view(), name="home"),
    path("health", views.HealthView.as_view(), name="health"),
    path("health/live", views.LivenessView.as_view(), name="health-live"),
    path("health/ready", views.ReadinessView.as_view(), name="health-ready"),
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
    path("api/v1/", include("accounts.keys.urls")),
    path("api/v1/", include("accounts.security.urls")),
    path("api/v1/", include("accounts.team.urls")),
    path("api/v1/", include("accounts.audit_log.urls")),
    path("api/v1/", include("sessions_app.review.urls")),
    path("api/v1/", include("sessions_app.proofs.urls")),
    path("api/v1/", include("sessions_app.retention.urls")),
    path("api/v1/", include("sessions_app.fairness.urls")),
    path("api/v1/", include("adminpanel.operations.urls")),
    path("", include("sessions_app.urls")),
    path("", include("sessions_app.proofs.public_urls")),
    path("", include("adminpanel.operations.public_urls")),
    path("", include((dashboard, "dashboard"))),
    path("admin/", include("veraproof.staff.urls")),
]

handler400 = "core.errors.bad_request"
handler403 = "core.errors.forbidden"
handler404 = "core.errors.not_found"
handler500 = "core.errors.server_error"
