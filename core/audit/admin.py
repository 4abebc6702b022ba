from django.contrib import admin

from core.audit.models import AuditEntry
from core.staff.base import TenantRowAdmin


@admin.register(AuditEntry)
class AuditEntryAdmin(TenantRowAdmin):
    list_display = ("created_at", "account", "action", "actor_type", "actor_label", "target_id")
    list_filter = ("actor_type", "created_at")
    search_fields = ("action", "=target_id", "=request_id")
    ordering = ("-created_at",)
    fields = ("id", *list_display, "actor_id", "address", "request_id", "details")
