from django.contrib import admin

from core.idempotency.models import KeyedRequest
from core.staff.base import ListOnlyAdmin


@admin.register(KeyedRequest)
class KeyedRequestAdmin(ListOnlyAdmin):
    list_display = ("operation_id", "status", "leased_until", "expires_at")
    list_filter = ("status",)
    search_fields = ("operation_id",)
    ordering = ("-expires_at",)
