from typing import Any

from django.core.management import CommandError, CommandParser

from core.commands import OperatorCommand
from veraproof.installation.services import accept_secret_key, has_wrong_secret_key

LOSSES = (
    "Everyone is signed out and every link ends. Each webhook needs a new secret and each second "
    "factor a reset, proofs need `veraproof rotate-proof-key`, and bound contacts no longer match."
)


class Command(OperatorCommand):
    help = "Go on with a new secret key after the old one has been lost."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--yes", action="store_true", help="accept what is lost with the key")

    def handle(self, *args: Any, yes: bool, **options: Any) -> None:
        if not has_wrong_secret_key():
            self.stdout.write("The database already accepts this secret key.")
            return
        if not yes:
            raise CommandError(f"Nothing was changed. Add --yes to accept this: {LOSSES}")
        accept_secret_key()
        self.stdout.write(f"The database now accepts only this secret key. {LOSSES}")
