from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class JobsConfig(AppConfig):
    name = "core.jobs"
    label = "jobs"

    def ready(self) -> None:
        # Apps register their handlers in `tasks`, and every process must know them all.
        autodiscover_modules("tasks")
