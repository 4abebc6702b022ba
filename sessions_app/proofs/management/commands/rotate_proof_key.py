from typing import Any

from core.commands import OperatorCommand
from sessions_app.proofs.services.keys import rotate_key


class Command(OperatorCommand):
    help = "Sign proofs with a new key. The old one stays published, so its proofs still verify."

    def handle(self, *args: Any, **options: Any) -> None:
        key = rotate_key()
        self.stdout.write(f"Proofs are now signed with the key {key.pk}: {key.public_key}")
