from typing import Any

from django.core.management.commands import migrate

from core.commands import OperatorCommand
from veraproof.serving.database_locks import migration_lock


class Command(migrate.Command, OperatorCommand):
    """Django's own, but one process at a time: the others then find nothing left to do."""

    suppressed_base_arguments = set()

    def handle(self, *args: Any, **options: Any) -> None:
        with migration_lock(options["database"]):
            super().handle(*args, **options)
