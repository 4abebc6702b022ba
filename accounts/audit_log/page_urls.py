from django.urls import path

from accounts.audit_log import views

urlpatterns = [
    path("dashboard/audit-log", views.AuditLogView.as_view(), name="audit-log"),
    path("dashboard/audit-log/export", views.ExportView.as_view(), name="audit-log-export"),
]
