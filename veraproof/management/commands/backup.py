from pathlib import Path
from typing import Any

from django.template.defaultfilters import filesizeformat, pluralize

from core.commands import database_in_use
from veraproof.backup.command import FileCommand, explaining_failure
from veraproof.backup.create import create


class Command(FileCommand):
    help = "Write the database, the stored files and the secret key to FILE. The server may run."

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with explaining_failure("No backup was written."):
            count = create(file)
        size = filesizeformat(file.stat().st_size).replace("\N{NO-BREAK SPACE}", " ")
        self.stdout.write(
            f"Wrote {file} ({size}): {database_in_use()}, "
            f"{count:,} file{pluralize(count)} and the secret key.\n"
            "It holds faces and is not encrypted. Guard it as you guard the server."
        )
