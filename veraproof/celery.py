"""The Celery app. Tasks are `shared_task`s in each app's `tasks` module."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "veraproof.settings")

app = Celery("veraproof")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current app is per thread; requests and tasks on other threads fall back to the default.
app.set_default()
