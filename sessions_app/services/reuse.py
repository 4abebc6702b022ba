"""A tenant's history of captures, which `scoring.reuse` searches.

Of two simultaneous copies the second must find the first, so the check ends under the tenant's
lock. The search grows with the history, so it runs before that, and is repeated under the lock
only if it found a match or may have missed one.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from uuid import UUID

from django.db import connection, transaction
from django.db.models import BooleanField, Max, Q
from django.db.models.expressions import RawSQL
from django_scopes import scope, scopes_disabled

from accounts.locking import lock_tenant
from scoring.report import Check, Report
from scoring.reuse import REUSE, check_and_remember
from scoring.reuse.history import Entry, Hit
from scoring.reuse.signature import Stream
from scoring.reuse.words import Word
from sessions_app.models import Attempt, Fingerprint, FingerprintWord

KEYS_PER_SQLITE_QUERY = 900


@dataclass(frozen=True)
class Search:
    """A check that matched nothing in one history, up to the fingerprint with the id `last`."""

    owner: tuple[UUID, str]
    last: int
    check: Check
    sought: dict[str, Collection[int]]
    additions: list[tuple[Stream, Entry, Sequence[Word]]]


def search_ahead(attempt: Attempt, report: Report) -> Search | None:
    """Stores nothing. Belongs outside any transaction, which would keep the lock."""
    if attempt.sample:
        return None
    # While the lock is held the tenant has no fingerprint in flight, so any that the search
    # cannot see will have a higher id.
    with transaction.atomic(), scopes_disabled():
        tenant = lock_tenant(attempt.session.tenant_id)
        last = Fingerprint.objects.aggregate(last=Max("pk"))["last"] or 0
    history = _Rehearsal(attempt)
    with scope(tenant=tenant):
        check = _check(history, report)
    if check.value:  # A match is rare, and may be deleted before the verdict: look again then.
        return None
    return Search(_owner(attempt), last, check, history.sought, history.additions)


def check_reuse(attempt: Attempt, report: Report, search: Search | None = None) -> Check:
    """Belongs in the transaction that records the verdict, so a job run again finds no trace."""
    if attempt.sample:
        return REUSE.skipped("The sandbox samples may be used again and again.")
    lock_tenant(attempt.session.tenant_id)
    history = DatabaseHistory(attempt)
    if search is None or search.owner != _owner(attempt) or _is_overtaken(search):
        return _check(history, report)
    for addition in search.additions:
        history.add(*addition)
    return search.check


def _check(history: "DatabaseHistory", report: Report) -> Check:
    name = _name(history.attempt.session_id, history.attempt.number)
    return check_and_remember(history, report.fingerprints, name)


def _is_overtaken(search: Search) -> bool:
    """Whether a word that it sought has been stored since."""
    # Every tenant's, which are few. Given the tenant, a planner may walk all of its words.
    with scopes_disabled():
        added = FingerprintWord.objects.filter(fingerprint__gt=search.last)
    return any(
        (tenant_id, environment) == search.owner and key in search.sought.get(stream, ())
        for tenant_id, environment, stream, key in added.values_list(
            "tenant_id", "environment", "stream", "key"
        )
    )


class DatabaseHistory:
    """The captures of this attempt's tenant and environment. What is added goes to the attempt."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        session = attempt.session
        self.owner = {"tenant_id": session.tenant_id, "environment": session.environment}

    def find(self, stream: Stream, keys: Collection[int]) -> Iterator[Hit]:
        words = FingerprintWord.objects.filter(stream=stream, **self.owner)
        for is_sought in _conditions(sorted(keys)):
            found = words.filter(is_sought).values_list("key", "tick", "fingerprint_id")
            yield from map(Hit._make, found)

    def entries(self, numbers: Collection[int]) -> dict[int, Entry]:
        # The numbers come from `find`. With the tenant's filter, a planner may start from its
        # sessions and walk them all.
        with scopes_disabled():
            rows = Fingerprint.objects.filter(pk__in=numbers).values_list(
                "pk", "attempt__session_id", "attempt__number", "signature"
            )
        return {
            pk: Entry(_name(session_id, number), bytes(signature))
            for pk, session_id, number, signature in rows
        }

    def add(self, stream: Stream, entry: Entry, words: Sequence[Word]) -> None:
        fingerprint = self.attempt.fingerprints.create(stream=stream, signature=entry.signature)
        FingerprintWord.objects.bulk_create(
            FingerprintWord(
                fingerprint=fingerprint, stream=stream, key=key, tick=tick, **self.owner
            )
            for key, tick in words
        )


class _Rehearsal(DatabaseHistory):
    """Notes what is sought and what would be added."""

    def __init__(self, attempt: Attempt) -> None:
        super().__init__(attempt)
        self.sought: dict[str, Collection[int]] = {}
        self.additions: list[tuple[Stream, Entry, Sequence[Word]]] = []

    def find(self, stream: Stream, keys: Collection[int]) -> Iterator[Hit]:
        self.sought[stream] = keys
        return super().find(stream, keys)

    def add(self, stream: Stream, entry: Entry, words: Sequence[Word]) -> None:
        self.additions.append((stream, entry, words))


def _conditions(keys: list[int]) -> Iterator[Q]:
    """Given a list, Django and the driver take longer over each key than the database does."""
    if connection.vendor == "postgresql":
        array = "{" + ",".join(map(str, keys)) + "}"
        yield Q(RawSQL('"key" = ANY(%s::bigint[])', [array], BooleanField()))
        return
    for start in range(0, len(keys), KEYS_PER_SQLITE_QUERY):
        batch = keys[start : start + KEYS_PER_SQLITE_QUERY]
        yield Q(key__in=RawSQL(", ".join(["%s"] * len(batch)), batch))


def _owner(attempt: Attempt) -> tuple[UUID, str]:
    return attempt.session.tenant_id, attempt.session.environment


def _name(session_id: UUID, number: int) -> str:
    return f"attempt {number} of session {session_id}"
