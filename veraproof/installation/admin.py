from django.contrib import admin

from core.staff.base import StaffAdmin
from veraproof.installation.models import KeyCheck


@admin.register(KeyCheck)
class KeyCheckAdmin(StaffAdmin):
    list_display = fields = ("id", "accepted_at")
    ordering = ("id",)
