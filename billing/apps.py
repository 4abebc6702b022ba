from contextlib import suppress
from typing import Any

from django.apps import AppConfig
from django.apps import apps as installed_apps
from django.core import checks
from django.db.models.signals import post_migrate

from billing.checks import check_settings
from billing.default_plans import add_missing_plans


class BillingConfig(AppConfig):
    name = "billing"

    def ready(self) -> None:
        from accounts.suspension import restoring
        from billing.services.resuming import resume_billing

        restoring.connect(resume_billing)
        post_migrate.connect(_restore_plans, sender=self)
        checks.register(check_settings)


def _restore_plans(using: str, apps: Any = installed_apps, **kwargs: Any) -> None:
    """`flush` sends this signal too, after emptying the table that a migration filled."""
    with suppress(LookupError):  # Migrated back to before there were plans.
        add_missing_plans(apps, using)
