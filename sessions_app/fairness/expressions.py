"""SQL that means the same on SQLite and PostgreSQL, where Django's own does not."""

import unicodedata
from typing import Any

from django.db.models import Func, TextField


class MetadataText(Func):
    """One key's value as text, or null. Django would read "0" as a position and "a__b" as a path.

    The key must match `sessions_app.metadata.KEY`.
    """

    output_field = TextField()

    def __init__(self, key: str) -> None:
        super().__init__("metadata")
        self.key = key

    def as_sqlite(self, compiler: Any, connection: Any, **_: Any) -> Any:
        column, path = compiler.compile(self.get_source_expressions()[0])[0], f'$."{self.key}"'
        # json_extract alone would make true into 1.
        sql = (
            f"CASE json_type({column}, %s) WHEN 'true' THEN 'true' WHEN 'false' THEN 'false' "
            f"ELSE CAST(json_extract({column}, %s) AS TEXT) END"
        )
        return sql, [path, path]

    def as_postgresql(self, compiler: Any, connection: Any, **_: Any) -> Any:
        column = compiler.compile(self.get_source_expressions()[0])[0]
        # In byte order, as SQLite sorts, so that both choose the same spelling for a group.
        return f'(({column} ->> %s::text) COLLATE "C")', [self.key]


class Folded(Func):
    """Text without its letter case and spaces, in any script. Null becomes empty."""

    output_field = TextField()

    def as_sqlite(self, compiler: Any, connection: Any, **_: Any) -> Any:
        # SQLite's own lower() knows only ASCII.
        connection.ensure_connection()
        connection.connection.create_function("folded", 1, _folded, deterministic=True)
        return self.as_sql(compiler, connection, function="folded")

    def as_postgresql(self, compiler: Any, connection: Any, **_: Any) -> Any:
        # ICU's rules, because the database's own locale may know only ASCII.
        text = "normalize(coalesce(%(expressions)s, ''), NFKC) COLLATE \"und-x-icu\""
        template = rf"(regexp_replace(upper(lower({text})), '\s', '', 'g') COLLATE " + '"C")'
        return self.as_sql(compiler, connection, template=template)


def _folded(text: str | None) -> str:
    return "".join(unicodedata.normalize("NFKC", text or "").lower().upper().split())
