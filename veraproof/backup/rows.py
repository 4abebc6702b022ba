"""Rows as gzipped JSON lines, which mean the same to every database."""

import base64
import gzip
import json
from collections.abc import Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from typing import IO, Any
from uuid import UUID

from django.core.management import CommandError
from django.db import DataError, connection
from django.db.models import JSONField, TextField
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

from veraproof.backup import schema

BATCH_BYTES = 2 << 20
FETCHED_ROWS = 500


def batches(model: Any) -> Iterator[bytes]:
    # JSON travels as its text, which keeps every digit, and tells JSON's null from SQL's.
    selected = [
        Cast(field.attname, TextField()) if isinstance(field, JSONField) else field.attname
        for _, field in sorted(schema.fields(model).items())
    ]
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    batch = bytearray()
    for row in model._base_manager.order_by().values_list(*selected).iterator(FETCHED_ROWS):
        batch += f"{encode(row)}\n".encode()
        if len(batch) >= BATCH_BYTES:
            yield gzip.compress(batch, compresslevel=3)
            batch.clear()
    if batch:
        yield gzip.compress(batch, compresslevel=3)


def load(model: Any, batch: IO[bytes]) -> None:
    """Past the models, whose defaults and automatic dates would replace values."""
    fields = dict(sorted(schema.fields(model).items()))
    table = model._meta.db_table
    into = f"{schema.quoted([table])} ({schema.quoted(fields)})"
    with gzip.open(batch) as lines, connection.cursor() as cursor:
        rows = (
            [_for_database(*pair) for pair in zip(fields.values(), json.loads(line), strict=True)]
            for line in lines
        )
        if connection.vendor == "sqlite":
            marks = ", ".join(["%s"] * len(fields))
            cursor.executemany(f"INSERT INTO {into} VALUES ({marks})", list(rows))
            return
        try:
            with connection.wrap_database_errors, cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        except DataError as error:
            cause = str(error).splitlines()[0]  # The lines that follow quote the row.
            raise CommandError(
                f"PostgreSQL cannot hold a value in {table} ({cause}). "
                "Correct it where the backup was made, and make a new one."
            ) from None


def _as_text(value: object) -> str:
    match value:
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_iso_string(value)
        case Decimal() | UUID():
            return str(value)
        case bytes() | memoryview():
            return base64.b64encode(value).decode()
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def _for_database(field: Any, value: Any) -> Any:
    if value is None or isinstance(field, JSONField):
        return value
    return field.get_db_prep_save(field.to_python(value), connection)
