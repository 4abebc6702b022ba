from pathlib import Path
from typing import Any

from veraproof.backup.command import FileCommand, explaining_failure
from veraproof.backup.restore import restore


class Command(FileCommand):
    help = "Load the backup FILE into an empty installation, on any database and storage."

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with explaining_failure("The restore is unfinished. Remove the cause and run it again."):
            manifest = restore(file)
        self.stdout.write(
            f"Restored the installation as it was at {manifest.made_at}.\n"
            "What was redacted, deleted or revoked since then is back: do that again."
        )
