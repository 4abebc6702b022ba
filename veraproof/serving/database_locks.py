"""PostgreSQL's advisory locks, by which processes on different machines take turns.

Each is held on a connection outside the pool, and ends with it, so a crash leaves none behind.
"""

import logging
import os
import signal
import threading
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
from django.conf import settings
from django.core.management import CommandError
from django.db import DEFAULT_DB_ALIAS, connections

from veraproof import data_dir
from veraproof.serving.preflight import connect_to_postgresql

logger = logging.getLogger(__name__)

MIGRATING, RUNNING, STORING = 0x56500001, 0x56500002, 0x56500003
POLL_SECONDS = 0.2
# PostgreSQL takes a moment to notice that a killed process's connection has closed.
LEAVING_SECONDS = 2
RECHECK_SECONDS = 2

Link = psycopg.Connection[Any]


@contextmanager
def migration_lock(alias: str = DEFAULT_DB_ALIAS) -> Iterator[None]:
    if connections[alias].vendor != "postgresql":
        yield
        return
    with connect_to_postgresql(alias) as link:
        # Polled: a statement that waited would deadlock with CREATE INDEX CONCURRENTLY.
        if not _try(link, MIGRATING):
            logger.info("Waiting for another process to migrate the database")
            while not _try(link, MIGRATING):
                time.sleep(POLL_SECONDS)
        yield


@contextmanager
def place_in_database() -> Iterator[None]:
    """Refuses to run beside a process with which this one cannot share the work."""
    link = _join()
    leaving = threading.Event()
    keeper = threading.Thread(target=_keep, args=[link, leaving], name="place-keeper", daemon=True)
    keeper.start()
    try:
        yield
    finally:
        leaving.set()
        keeper.join(LEAVING_SECONDS)  # A silent server would hold it for ever.


class Incompatible(CommandError):
    pass


def _join() -> Link:
    link = connect_to_postgresql()
    try:
        deadline = time.monotonic() + LEAVING_SECONDS
        while problem := _conflict(link):
            link.execute("SELECT pg_advisory_unlock_all()")
            if time.monotonic() > deadline:
                raise Incompatible(problem)
            time.sleep(POLL_SECONDS)
    except BaseException:
        link.close()
        raise
    return link


def _conflict(link: Link) -> str:
    if not _try(link, RUNNING, shared=bool(settings.REDIS_URL)):
        return (
            "Another VeraProof process is using this database, and without Redis only one may. "
            "Stop it, or set the same REDIS_URL for every process."
        )
    own = _storage_number()
    _try(link, STORING, own, shared=True)
    elsewhere = link.execute(
        "SELECT 1 FROM pg_locks JOIN pg_database ON pg_database.oid = database "
        "WHERE datname = current_database() AND locktype = 'advisory' "
        "AND classid::bigint = %s AND objid::bigint <> %s",
        [STORING, own],
    )
    if elsewhere.fetchone():
        return (
            "Another VeraProof process on this database keeps its files somewhere else. Give every "
            "process the same VERAPROOF_S3_BUCKET and VERAPROOF_S3_PREFIX or, without S3, "
            "one shared VERAPROOF_DATA_DIR."
        )
    return ""


def _storage_number() -> int:
    """Equal for processes that see the same files. A path is not: every machine may have it."""
    bucket: Any = settings.STORAGES["default"].get("OPTIONS")
    if bucket:
        name = f"{bucket['bucket_name']}/{bucket['location']}"
    else:
        name = data_dir.identity(settings.DATA_DIR)
    return zlib.crc32(name.encode()) >> 1


def _keep(link: Link, leaving: threading.Event) -> None:
    """Takes the locks again after PostgreSQL has restarted."""
    while not leaving.wait(RECHECK_SECONDS):
        try:
            if link.closed:
                link = _join()
            link.execute("SELECT 1")
        except Incompatible as error:
            logger.error("Stopping. %s", error)
            os.kill(os.getpid(), signal.SIGTERM)
            break
        except (CommandError, psycopg.Error):
            link.close()
    link.close()


def _try(link: Link, kind: int, number: int = 0, *, shared: bool = False) -> bool:
    function = "pg_try_advisory_lock_shared" if shared else "pg_try_advisory_lock"
    row = link.execute(f"SELECT {function}(%s::int, %s::int)", [kind, number]).fetchone()
    return bool(row and row[0])
