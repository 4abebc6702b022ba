from importlib import import_module

from django.apps import AppConfig


class VeraProofConfig(AppConfig):
    name = "veraproof"

    def ready(self) -> None:
        # Not in the package's __init__, which `veraproof score` imports without Django.
        import_module("veraproof.celery")
        import_module("veraproof.checks")
