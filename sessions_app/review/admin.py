from django.contrib import admin

from core.staff.base import TenantRowAdmin
from core.staff.displays import indented
from sessions_app.review.models import DecisionRecord, Hold, ReviewSettings, Rule


@admin.register(Rule)
class RuleAdmin(TenantRowAdmin):
    list_display = ("name", "account", "position", "decision", "enabled", "updated_at")
    list_filter = ("decision", "enabled")
    search_fields = ("id", "name")
    ordering = ("-updated_at",)
    fields = ("id", *list_display, "environment", "shown_condition", "created_at")

    shown_condition = indented("condition")


@admin.register(ReviewSettings)
class ReviewSettingsAdmin(TenantRowAdmin):
    list_display = ("strict_mode", "account")
    list_filter = ("strict_mode",)
    ordering = ("pk",)
    fields = list_display


@admin.register(DecisionRecord)
class DecisionRecordAdmin(TenantRowAdmin):
    tenant_path = "session__tenant"
    list_display = ("decided_at", "account", "decision", "source", "version")
    list_select_related = ("session",)
    list_filter = ("decision", "source", "decided_at")
    search_fields = ("id", "session__id")
    ordering = ("-decided_at",)
    fields = ("id", *list_display, "session", "previous_decision", "source_name", "reason")


@admin.register(Hold)
class HoldAdmin(TenantRowAdmin):
    tenant_path = "session__tenant"
    list_display = ("holder_name", "account", "expires_at")
    list_select_related = ("session",)
    search_fields = ("session__id",)
    ordering = ("-expires_at",)
    fields = (*list_display, "session")
