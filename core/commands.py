"""What an operator's commands share."""

import os
import sys
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.core.management.base import SystemCheckError
from django.db import connection

PREFIX = "veraproof: "


def database_in_use() -> str:
    """For messages: the default folder is relative, so a shell may well be in the wrong one."""
    if connection.vendor == "sqlite":
        return f"the database in {settings.DATA_DIR}"
    return f"the database {connection.settings_dict['NAME']!r}"


class OperatorCommand(BaseCommand):
    """Words a refusal as `veraproof.cli` words a bad setting. Django would name the exception."""

    suppressed_base_arguments = {
        *("--version", "--verbosity", "--settings", "--pythonpath"),
        *("--traceback", "--no-color", "--force-color"),
    }
    _is_from_shell = False

    def run_from_argv(self, argv: list[str]) -> None:
        self._is_from_shell = True
        super().run_from_argv(argv)

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except SystemCheckError:  # A list with a heading of its own.
            raise
        except CommandError as error:
            if not self._is_from_shell or options["traceback"]:
                raise
            print(f"{PREFIX}{error}", file=sys.stderr)
            sys.exit(error.returncode)

    def say(self, text: str) -> None:
        """Ctrl-C also ends the reader of a pipe, which must not cut a graceful stop short."""
        try:
            self.stdout.write(text)
            self.stdout.flush()
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.stdout.fileno())
