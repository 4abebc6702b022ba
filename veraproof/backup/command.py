"""What the two commands share."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from boto3.exceptions import Boto3Error
from botocore.exceptions import BotoCoreError, ClientError
from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import Error


class FileCommand(BaseCommand):
    requires_system_checks = []
    suppressed_base_arguments = {
        *("--version", "--verbosity", "--settings", "--pythonpath"),
        *("--traceback", "--no-color", "--force-color"),
    }

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", metavar="FILE", type=lambda text: Path(text).expanduser().resolve()
        )


@contextmanager
def explaining_failure(advice: str) -> Iterator[None]:
    # As an exception, so that a half-written file is removed.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(f"Stopped. {advice}"))
    try:
        yield
    except (OSError, Error, Boto3Error, BotoCoreError, ClientError) as error:
        cause = str(error).partition("\n")[0]  # A database's further lines may quote a row.
        raise CommandError(f"{cause.rstrip('.')}. {advice}") from error
