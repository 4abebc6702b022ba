from django.contrib import admin

from core.staff.base import TenantRowAdmin
from sessions_app.retention.models import Policy


@admin.register(Policy)
class PolicyAdmin(TenantRowAdmin):
    list_display = fields = ("capture_days", "claim_days", "account")
    list_filter = ("capture_days",)
    ordering = ("capture_days", "tenant")
