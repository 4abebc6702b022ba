"""Keeps signatures that no longer count out of an account's export."""

from collections.abc import Iterable, Iterator

from django_scopes import scopes_disabled

from core.exports import Row
from sessions_app.models import Session
from sessions_app.proofs.services import keys
from sessions_app.proofs.services.proofs import CannotSign, Redacted, stored_proof


def signed_afresh(rows: Iterable[Row]) -> Iterator[Row]:
    """Rows of `Proof`. Each that needs a new signature gets a transaction of its own."""
    withdrawn = keys.key_list().withdrawn_ids
    for row in rows:
        if row["key_id"] not in withdrawn:
            yield row
            continue
        try:
            with scopes_disabled():
                proof = stored_proof(Session.objects.get(pk=row["session_id"]))
        except (Redacted, Session.DoesNotExist):  # Since the row was read.
            continue
        except CannotSign:
            yield row  # Its contents are still the tenant's data.
        else:
            yield {column: getattr(proof, column) for column in row}
