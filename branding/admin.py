from django.contrib import admin
from django.utils.html import format_html

from branding.models import DEFAULT_COLORS, Branding
from branding.theme import logo_path
from core.staff.base import TenantRowAdmin
from core.staff.displays import has_value


@admin.register(Branding)
class BrandingAdmin(TenantRowAdmin):
    list_display = fields = (*DEFAULT_COLORS, "account", "logo")
    list_filter = (has_value("logo_name", "logo"),)
    search_fields = tuple(DEFAULT_COLORS)

    def logo(self, branding: Branding) -> str | None:
        path = logo_path(branding)
        return path and format_html('<a href="{}">View</a>', path)
