"""What this process knows about its own runs. Losing it costs time, and never a job."""

import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from uuid import UUID

from core.jobs.models import Queue
from core.outages.causes import outage_behind

running: set[UUID] = set()
"""The leases of the runs that are under way."""
interrupted: set[UUID] = set()
"""The leases of runs that an outage ended, and kept from saying so."""
messages_lost = threading.Event()
"""Set when a message was taken, or should have been sent, and an outage came between."""


@contextmanager
def message_at_stake() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if outage_behind(error):
            messages_lost.set()
        raise


class Room:
    """Jobs share it, except that a suspect has it alone: a crash is then its own doing."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._inside: Counter[int] = Counter()
        self._suspects: list[int] = []

    @contextmanager
    def entered(self, job_id: int, *, alone: bool) -> Iterator[None]:
        def may_enter() -> bool:
            if alone:
                return self._suspects[0] == job_id and set(+self._inside) <= {job_id}
            return not self._suspects

        with self._changed:
            if alone:
                self._suspects.append(job_id)
            self._changed.wait_for(may_enter)
            self._inside[job_id] += 1
        try:
            yield
        finally:
            with self._changed:
                self._inside -= Counter([job_id])
                if alone:
                    self._suspects.remove(job_id)
                self._changed.notify_all()


rooms = {queue: Room() for queue in Queue.values}
