from datetime import timedelta

from django.contrib.sessions.backends.db import SessionStore

from accounts import password_reset  # noqa: F401 (registers its job)
from core.jobs.registry import JobKind, register

register(JobKind("accounts.forget_browsers", SessionStore.clear_expired, every=timedelta(hours=1)))
