"""What the two commands share."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from boto3.exceptions import Boto3Error
from botocore.exceptions import BotoCoreError, ClientError
from django.core.management import CommandError, CommandParser
from django.db import Error

from core.commands import PREFIX, OperatorCommand
from veraproof.serving.preflight import bucket_advice


class FileCommand(OperatorCommand):
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", metavar="FILE", type=lambda text: Path(text).expanduser().resolve()
        )


@contextmanager
def explaining_failure(advice: str) -> Iterator[None]:
    # As an exception, so that a half-written file is removed.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(f"{PREFIX}Stopped. {advice}"))
    try:
        yield
    except (BotoCoreError, ClientError) as error:
        raise CommandError(f"{bucket_advice(error)} {advice}") from error
    except (OSError, Error, Boto3Error) as error:
        cause = str(error).partition("\n")[0]  # A database's further lines may quote a row.
        raise CommandError(f"{cause.rstrip('.')}. {advice}") from error
