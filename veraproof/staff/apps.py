from importlib import import_module

from django.contrib.admin import apps


class StaffAdminConfig(apps.AdminConfig):
    default_site = "veraproof.staff.site.StaffSite"

    def ready(self) -> None:
        super().ready()
        import_module("veraproof.staff.django_models")
