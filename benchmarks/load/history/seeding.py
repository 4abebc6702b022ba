"""Fills the tables with SQL, as a restore would: rows first, then indexes and tallies."""

import hashlib
import json
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from pathlib import Path
from uuid import UUID

from psycopg.sql import SQL

from benchmarks.stack.services import Postgres

CHECKS = ("relief", "texture", "reuse")
_PLAIN_INDEXES = """
    SELECT indexrelid::regclass::text, pg_get_indexdef(indexrelid) FROM pg_index
    WHERE indrelid IN ('sessions_app_session'::regclass, 'sessions_app_attempt'::regclass)
    AND NOT indisunique
"""


def session_id(number: int) -> UUID:
    return UUID(hashlib.md5(str(number).encode(), usedforsecurity=False).hexdigest())


def seed(postgres: Postgres, sessions: int, tenant: str, other: str) -> None:
    def run(*statements: str) -> None:
        with postgres.connect() as connection:
            for statement in statements:
                connection.execute(statement.encode())

    script = SQL(Path(__file__).with_name("seed.sql").read_text()).format(
        now=datetime.now(UTC),
        sessions=sessions,
        tenant=tenant,
        other=other,
        passing=_report(""),
        failing=[_report(name) for name in CHECKS],
    )
    view, *inserts, drop_view = script.as_string().strip().split(";\n")
    with postgres.connect() as connection:
        indexes = dict(connection.execute(_PLAIN_INDEXES).fetchall())
    run(view, f"DROP INDEX {', '.join(indexes)}")
    # The search index takes as long as all the rest.
    search = indexes.pop("session_search", "")
    tables = ("sessions_app_session", "sessions_app_attempt")
    with ThreadPoolExecutor(2) as pool:
        no_triggers = "SET session_replication_role = replica"
        list(pool.map(lambda insert: run(no_triggers, insert), inserts))
        list(pool.map(lambda table: run(f"VACUUM ANALYZE {table}"), tables))
        list(pool.map(run, [search, "SELECT tally_recount()", *indexes.values()]))
    run(drop_view, "VACUUM ANALYZE sessions_app_tally", "CHECKPOINT")


def _report(failed: str) -> str:
    figures = {"tier": 2, "value": 0.5, "threshold": 0.4, "explanation": "Seeded."}
    checks = [
        {"name": name, "outcome": "fail" if name == failed else "pass", **figures}
        for name in CHECKS
    ]
    return json.dumps({"engine_version": "seeded", "checks": checks})
