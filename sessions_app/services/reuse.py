"""A tenant's history of captures, which `scoring.reuse` searches."""

from collections.abc import Collection, Iterator, Sequence
from uuid import UUID

from django.db.models.expressions import RawSQL
from django_scopes import scopes_disabled

from accounts.models import Tenant
from scoring.report import Check, Report
from scoring.reuse import REUSE, check_and_remember
from scoring.reuse.history import Entry, Hit
from scoring.reuse.signature import Stream
from scoring.reuse.words import Word
from sessions_app.models import Attempt, Fingerprint, FingerprintWord

KEYS_PER_QUERY = 900


def check_reuse(attempt: Attempt, report: Report) -> Check:
    """Belongs in the transaction that records the verdict, so a job run again finds no trace."""
    if attempt.sample:
        return REUSE.skipped("The sandbox samples may be used again and again.")
    # Held until the commit: of two simultaneous copies, the second finds the first. `no_key`
    # lets other transactions go on adding rows that refer to the tenant.
    Tenant.objects.select_for_update(no_key=True).get(pk=attempt.session.tenant_id)
    name = _name(attempt.session_id, attempt.number)
    return check_and_remember(DatabaseHistory(attempt), report.fingerprints, name)


class DatabaseHistory:
    """The captures of this attempt's tenant and environment. What is added goes to the attempt."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        session = attempt.session
        self.owner = {"tenant_id": session.tenant_id, "environment": session.environment}

    def find(self, stream: Stream, keys: Collection[int]) -> Iterator[Hit]:
        words = FingerprintWord.objects.filter(stream=stream, **self.owner)
        ordered = sorted(keys)
        for start in range(0, len(ordered), KEYS_PER_QUERY):
            batch = ordered[start : start + KEYS_PER_QUERY]
            # Given a list, Django takes longer to prepare each key than the database to find it.
            found = words.filter(key__in=RawSQL(", ".join(["%s"] * len(batch)), batch))
            yield from map(Hit._make, found.values_list("key", "tick", "fingerprint_id"))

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


def _name(session_id: UUID, number: int) -> str:
    return f"attempt {number} of session {session_id}"
