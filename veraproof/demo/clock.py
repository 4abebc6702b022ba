from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta, tzinfo
from unittest.mock import patch


class Clock:
    """Stands in for `datetime` inside `timezone.now`, from which every service takes the time."""

    def __init__(self, moment: datetime) -> None:
        self.moment = moment

    def now(self, tz: tzinfo | None = None) -> datetime:
        return self.moment

    def wait(self, seconds: float) -> None:
        self.moment += timedelta(seconds=seconds)

    def wait_until(self, moment: datetime) -> None:
        self.moment = max(self.moment, moment)


@contextmanager
def set_back_to(moment: datetime) -> Iterator[Clock]:
    """Affects the whole process, so nothing may be served meanwhile."""
    clock = Clock(moment)
    with patch("django.utils.timezone.datetime", clock):
        yield clock
