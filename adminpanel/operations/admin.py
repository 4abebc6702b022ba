from django.contrib import admin

from adminpanel.operations.models import Increment, WorkerActivity
from core.staff.base import StaffAdmin


@admin.register(WorkerActivity)
class WorkerActivityAdmin(StaffAdmin):
    list_display = ("kind", "worker", "outcome", "started_at", "duration_ms")
    fields = (*list_display, "queue", "reference", "try_number", "error")
    list_filter = ("outcome", "queue")
    search_fields = ("kind", "worker", "reference")
    ordering = ("-started_at",)


@admin.register(Increment)
class IncrementAdmin(StaffAdmin):
    list_display = fields = ("name", "labels", "amount")
    search_fields = ("name",)
    ordering = ("name", "labels", "id")
