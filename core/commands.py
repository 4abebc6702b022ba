"""What an operator's commands share."""

import sys
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.core.management.base import SystemCheckError

PREFIX = "veraproof: "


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
