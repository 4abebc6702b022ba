from typing import Any

from django.core.management.base import CommandError, CommandParser

from core.commands import OperatorCommand
from sessions_app.proofs.models import SigningKey
from sessions_app.proofs.services.keys import current_key, withdraw_key


class Command(OperatorCommand):
    help = (
        "Stop trusting a key that has leaked, for good. Copies of its proofs no longer verify, and "
        "stored proofs are signed afresh. The current key is rotated first."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("key_id", metavar="KEY_ID", help="a key_id from /api/v1/proofs/keys")

    def handle(self, *args: Any, key_id: str, **options: Any) -> None:
        known = {key.pk: key for key in SigningKey.objects.all()}
        key = known.get(key_id.strip().lower())
        if key is None:
            raise CommandError(
                f"Nothing was changed: there is no key {key_id!r}. This installation's keys, "
                f"newest first: {', '.join(known) or 'none yet'}."
            )
        state = "is withdrawn" if withdraw_key(key) else "was already withdrawn"
        current = current_key()
        self.stdout.write(
            f"The key {key.pk} {state}.\n"
            f"Proofs are signed with the key {current.pk}: {current.public_key}\n"
            "Tell verifiers to fetch /api/v1/proofs/keys again, and partners their proofs."
        )
