"""What each kind of job does. Apps register theirs in their `tasks` module."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from core.jobs.models import Queue

DEFAULT_LEASE = timedelta(minutes=2)


@dataclass(frozen=True)
class JobKind:
    """One kind of job, split so that slow work may repeat while its result lands once.

    `work(**arguments)` runs outside any transaction and must be safe to run twice.
    `commit(result, **arguments)` runs in the transaction that finishes the job.
    `give_up(**arguments)` runs in the transaction that sets the job aside.

    A periodic job's `work` returns something true if it found work. Idle runs are not logged.
    """

    name: str
    work: Callable[..., Any]
    commit: Callable[..., None] | None = None
    give_up: Callable[..., None] | None = None
    queue: Queue = Queue.DEFAULT
    lease: timedelta = DEFAULT_LEASE
    max_tries: int = 3
    """It is set aside after this many failures, or this many crashes. Outages are neither."""
    every: timedelta | None = None
    """Makes the job periodic: the sweeper schedules it, and it is never set aside."""


kinds: dict[str, JobKind] = {}


def register(kind: JobKind) -> JobKind:
    if kinds.setdefault(kind.name, kind) is not kind:
        raise ValueError(f"Two kinds of job are named {kind.name!r}.")
    return kind
