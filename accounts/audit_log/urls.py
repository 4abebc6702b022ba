from django.urls import path

from accounts.audit_log.api import AuditLogViewSet

urlpatterns = [
    path("audit-log", AuditLogViewSet.as_view({"get": "list"}), name="audit-log"),
    path("audit-log/export", AuditLogViewSet.as_view({"get": "export"}), name="audit-log-export"),
]
