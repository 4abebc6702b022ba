"""The tables as some set of migrations leaves them, which need not be this release's."""

from collections.abc import Iterable
from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

Migrations = set[tuple[str, str]]
# Historical models are made at run time, so they have no types.
Tables = dict[str, Any]

TENANTS = "accounts_tenant"
SESSIONS = "sessions_app_session"
# Recorded like a migration, and with the rows: which backup is loaded but not yet migrated on.
_UNFINISHED = "unfinished restore"


def applied() -> Migrations:
    return {
        key for key in MigrationRecorder(connection).applied_migrations() if key[0] != _UNFINISHED
    }


def unknown(migrations: Migrations) -> str:
    """Names one that this release lacks, if there is one."""
    missing = migrations - set(MigrationLoader(None).graph.nodes)
    return ".".join(min(missing)) if missing else ""


def tables(migrations: Migrations) -> Tables:
    if not migrations:
        return {}
    state = MigrationLoader(None).project_state(sorted(migrations))  # type: ignore[arg-type,unused-ignore]
    return {
        model._meta.db_table: model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def fields(model: Any) -> dict[str, Any]:
    """By column, without those that the database computes."""
    return {each.column: each for each in model._meta.local_concrete_fields if not each.generated}


def columns(models: Tables) -> dict[str, list[str]]:
    return {table: sorted(fields(model)) for table, model in models.items()}


def migrate_forward_to(migrations: Migrations) -> None:
    executor = MigrationExecutor(connection)
    latest = executor.loader.graph.leaf_nodes()
    plan = [
        (migration, backwards)
        for migration, backwards in executor.migration_plan(latest, clean_start=True)
        if (key := (migration.app_label, migration.name)) in migrations
        and key not in executor.loader.applied_migrations
    ]
    executor.migrate(latest, plan=plan)


def has_tenants() -> bool:
    if TENANTS not in connection.introspection.table_names():
        return False
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM {TENANTS} LIMIT 1")
        return cursor.fetchone() is not None


def quoted(names: Iterable[str]) -> str:
    return ", ".join(map(connection.ops.quote_name, names))


def mark_unfinished(checksum: str) -> None:
    MigrationRecorder(connection).record_applied(_UNFINISHED, checksum)


def is_unfinished(checksum: str) -> bool:
    return (_UNFINISHED, checksum) in MigrationRecorder(connection).applied_migrations()


def mark_finished(checksum: str) -> None:
    MigrationRecorder(connection).record_unapplied(_UNFINISHED, checksum)
