from typing import Any

from django.contrib import admin
from django.http import HttpRequest

# Signing in and out, and passwords, are the dashboard's. The rest serve widgets that are not used.
LEFT_OUT = {
    *("login", "logout", "password_change", "password_change_done"),
    *("autocomplete", "view_on_site"),
}


class StaffSite(admin.AdminSite):
    site_title = site_header = "VeraProof staff"
    index_title = "All records"
    site_url = "/dashboard"
    final_catch_all_view = False

    def has_permission(self, request: HttpRequest) -> bool:
        return bool(getattr(request.user, "is_master_admin", False))

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        from veraproof.staff.door import Door  # This module loads before the models do.

        return Door.as_view(behind=super().admin_view(view, cacheable))

    def get_urls(self) -> list[Any]:
        return [url for url in super().get_urls() if getattr(url, "name", "") not in LEFT_OUT]
