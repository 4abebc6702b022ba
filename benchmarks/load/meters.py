"""Readings of the stack. The difference between two is what the work between them cost."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median

from benchmarks.load import cpu
from benchmarks.load.capacity import GENERATOR, MOTO, POSTGRES, REDIS, SCORING, WEB, WORKER
from benchmarks.load.rig import Rig
from benchmarks.stack.process import Process

# Rows of these tables are written while a row that a whole tenant shares is locked.
_SERIAL = {"Creating a session": "sessions_app_session", "A verdict": "webhooks_webhookevent"}


def cpu_seconds(rig: Rig, worker: Process) -> dict[str, float]:
    stack = rig.stack
    return {
        SCORING: cpu.children_seconds(worker.child.pid),
        WORKER: cpu.own_seconds(worker.child.pid),
        WEB: cpu.family_seconds(stack.webs[0].child.pid),
        POSTGRES: cpu.family_seconds(stack.postgres.child.pid),
        REDIS: cpu.family_seconds(stack.redis.child.pid),
        MOTO: cpu.family_seconds(stack.s3.child.pid),
        GENERATOR: cpu.own_seconds(os.getpid()),
    }


def stored(rig: Rig) -> dict[str, float]:
    tables = rig.database.execute("SELECT relname FROM pg_stat_user_tables").fetchall()
    counts = " + ".join(f'(SELECT count(*) FROM "{name}")' for (name,) in tables)
    # Without the free-space maps, which appear whole at a table's first growth.
    size = (
        "SELECT sum(pg_relation_size(oid)) FROM pg_class WHERE relnamespace IN"
        " ('public'::regnamespace, 'pg_toast'::regnamespace)"
    )
    ((rows, database_bytes),) = rig.database.execute(f"SELECT {counts}, ({size})")
    s3 = rig.stack.s3
    pages = s3.client().get_paginator("list_objects_v2").paginate(Bucket=s3.BUCKET)
    file_bytes = sum(file["Size"] for page in pages for file in page.get("Contents", ()))
    return {"rows": rows, "database_bytes": int(database_bytes), "file_bytes": file_bytes}


def each_of(count: int, before: dict[str, float], after: dict[str, float]) -> dict[str, float]:
    return {name: (after[name] - before[name]) / count for name in before}


@contextmanager
def timing_transactions(rig: Rig) -> Iterator[dict[str, float]]:
    """On leaving, the dict has the median seconds from BEGIN to COMMIT of each serial step."""
    run, medians = rig.database.execute, dict[str, float]()
    run("CREATE TABLE timings (of_table text, seconds float)")
    run(
        "CREATE FUNCTION note_time() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
        " INSERT INTO timings"
        " VALUES (TG_TABLE_NAME, extract(epoch FROM clock_timestamp() - now()));"
        " RETURN NULL; END $$"
    )
    for table in _SERIAL.values():
        run(
            f"CREATE CONSTRAINT TRIGGER timed AFTER INSERT ON {table}"
            " INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION note_time()"
        )
    yield medians
    for step, table in _SERIAL.items():
        rows = run("SELECT seconds FROM timings WHERE of_table = %s", [table])
        medians[step] = median(seconds for (seconds,) in rows)
    run("DROP FUNCTION note_time CASCADE")
    run("DROP TABLE timings")
