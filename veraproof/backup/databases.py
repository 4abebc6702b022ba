"""What SQLite and PostgreSQL each need said in their own way."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection, transaction

from veraproof.backup.schema import Tables, quoted


def _run(statement: str, *parameters: Any) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters or None)
        return list(cursor.fetchall()) if cursor.description else []


def _counted(tables: Tables) -> dict[str, str]:
    """The column of each table whose ids the database counts out."""
    return {
        table: model._meta.auto_field.column
        for table, model in tables.items()
        if model._meta.auto_field
    }


class SQLite:
    @contextmanager
    def snapshot(self) -> Iterator[None]:
        # Not `atomic`, which takes the write lock and would stop the server.
        _run("BEGIN DEFERRED")
        try:
            yield
        finally:
            _run("ROLLBACK")

    def has_other_clients(self) -> bool:
        return False  # The data folder's lock tells.

    def last_ids(self, tables: Tables) -> dict[str, int]:
        counted = _counted(tables)
        return {
            name: last for name, last in _run("SELECT * FROM sqlite_sequence") if name in counted
        }

    def set_last_ids(self, tables: Tables, last_ids: dict[str, int]) -> None:
        for table, last in last_ids.items():
            _run("DELETE FROM sqlite_sequence WHERE name = %s", table)
            _run("INSERT INTO sqlite_sequence VALUES (%s, %s)", table, last)

    @contextmanager
    def replacing_rows(self, tables: Tables) -> Iterator[None]:
        with transaction.atomic():
            triggers = _run("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
            for name, _ in triggers:
                _run(f"DROP TRIGGER {quoted([name])}")
            for table in tables:
                _run(f"DELETE FROM {quoted([table])}")
            yield
            for _, definition in triggers:
                _run(definition)


class PostgreSQL:
    def __init__(self) -> None:
        # One connection, without the limits that are meant for requests.
        connection.close()
        connection.close_pool()  # type: ignore[attr-defined]
        connection.settings_dict["OPTIONS"].pop("pool", None)
        connection.settings_dict["DISABLE_SERVER_SIDE_CURSORS"] = False
        for limit in ("statement", "lock", "idle_in_transaction_session"):
            _run(f"SET {limit}_timeout = 0")

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        with transaction.atomic():
            _run("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield

    def has_other_clients(self) -> bool:
        return bool(
            _run(
                "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() "
                "AND usename = current_user AND pid <> pg_backend_pid()"
            )
        )

    def last_ids(self, tables: Tables) -> dict[str, int]:
        ask = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
        return {
            table: last
            for table, column in _counted(tables).items()
            if (last := _run(ask, quoted([table]), column)[0][0])
        }

    def set_last_ids(self, tables: Tables, last_ids: dict[str, int]) -> None:
        for table, column in _counted(tables).items():
            highest = f"(SELECT max({quoted([column])}) FROM {quoted([table])})"
            _run(
                f"SELECT setval(pg_get_serial_sequence(%s, %s), greatest({highest}, %s::bigint))",
                *(quoted([table]), column, last_ids.get(table) or None),
            )

    @contextmanager
    def replacing_rows(self, tables: Tables) -> Iterator[None]:
        # Foreign keys stay on. They are deferred, so rows may come in any order.
        with transaction.atomic():
            self._switch_triggers(tables, "DISABLE")
            _run(f"TRUNCATE {quoted(tables)}")
            yield
            connection.check_constraints()
            self._switch_triggers(tables, "ENABLE")
            _run(f"ANALYZE {quoted(tables)}")

    def _switch_triggers(self, tables: Tables, switch: str) -> None:
        for table in tables:
            _run(f"ALTER TABLE {quoted([table])} {switch} TRIGGER USER")


Database = SQLite | PostgreSQL


def connect() -> Database:
    return SQLite() if connection.vendor == "sqlite" else PostgreSQL()
