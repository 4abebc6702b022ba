from django.urls import path

from sessions_app.retention import views

SESSION = "dashboard/sessions/<id:session_id>"

urlpatterns = [
    path("dashboard/data", views.DataView.as_view(), name="data"),
    path("dashboard/data/export", views.ExportView.as_view(), name="data-export"),
    path("dashboard/data/close", views.CloseView.as_view(), name="data-close"),
    path(f"{SESSION}/claim", views.ClaimView.as_view(), name="session-claim"),
    path(f"{SESSION}/unclaim", views.UnclaimView.as_view(), name="session-unclaim"),
    path(f"{SESSION}/redact", views.RedactView.as_view(), name="session-redact"),
]
