from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Self

from django.db import connection, transaction
from django.db.models import Q, QuerySet, Sum
from django_scopes import scopes_disabled

from sessions_app.filters import filtered
from sessions_app.models import Session, Status, Tally, Topic

Counts = list[tuple[str, str, int]]
"""Each name and detail that occurs, with its count."""


def is_tallied() -> bool:
    return connection.vendor == "postgresql"


@contextmanager
def one_snapshot() -> Iterator[None]:
    """Or a session that ended between two queries would count twice, or not at all."""
    if not is_tallied() or connection.in_atomic_block:
        yield
        return
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


@dataclass(frozen=True)
class Selection:
    """Some tenants' sessions over whole days. Read its two halves inside `one_snapshot`."""

    owners: Q
    """A condition on `tenant`. It takes the place of the scope."""
    environment: str = ""
    date_from: date | None = None
    date_to: date | None = None
    _read_ahead: dict[Topic, Counts] = field(default_factory=dict, init=False, compare=False)

    def between(self, date_from: date | None = None, date_to: date | None = None) -> Self:
        return replace(self, date_from=date_from, date_to=date_to)

    @property
    def sessions(self) -> QuerySet[Session]:
        with scopes_disabled():
            own = Session.objects.filter(self.owners)
        return filtered(
            own, environment=self.environment, date_from=self.date_from, date_to=self.date_to
        )

    @property
    def untallied(self) -> QuerySet[Session]:
        return self.sessions.filter(status=Status.PENDING) if is_tallied() else self.sessions

    def tallies(self, *topics: Topic) -> QuerySet[Tally]:
        asked = {
            "environment": self.environment,
            "day__gte": self.date_from,
            "day__lte": self.date_to,
        }
        conditions = {lookup: value for lookup, value in asked.items() if value}
        with scopes_disabled():
            tallies = Tally.objects.filter(self.owners, topic__in=topics, **conditions)
        return tallies if is_tallied() else tallies.none()

    def tallied(self, topic: Topic) -> Counts:
        return (self._read_ahead if topic in self._read_ahead else self._counts(topic))[topic]

    def reading_ahead(self, *topics: Topic) -> Self:
        """A copy that has these topics' counts from one query. It is good for one snapshot."""
        copy = replace(self)
        copy._read_ahead.update(self._counts(*topics))
        return copy

    def _counts(self, *topics: Topic) -> dict[Topic, Counts]:
        counts: dict[Topic, Counts] = {topic: [] for topic in topics}
        rows = self.tallies(*topics).values_list("topic", "name", "detail")
        for topic, name, detail, count in rows.annotate(sum=Sum("count")):
            if count:
                counts[Topic(topic)].append((name, detail, count))
        return counts
