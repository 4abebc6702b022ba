from importlib import import_module

from django.apps import AppConfig


class OperationsConfig(AppConfig):
    name = "adminpanel.operations"
    verbose_name = "Operations"

    def ready(self) -> None:
        import_module("adminpanel.operations.observers")
