from django.apps import AppConfig


class OperationsConfig(AppConfig):
    name = "adminpanel.operations"
    verbose_name = "Operations"
