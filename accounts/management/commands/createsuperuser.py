import os
import sys
from getpass import getpass
from typing import Any

from django.core.management import CommandError, CommandParser, call_command

from accounts import services
from accounts.models import Role
from accounts.serializers import SignupSerializer
from core.commands import OperatorCommand, database_in_use
from core.errors import Conflict


class Command(OperatorCommand):
    """Replaces Django's command, which would accept passwords that the API's login refuses."""

    help = (
        "Make a Master_Admin. Asks for what DJANGO_SUPERUSER_EMAIL and DJANGO_SUPERUSER_PASSWORD "
        "do not give."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--email", help="the address to log in with")
        parser.add_argument(
            "--noinput", "--no-input", action="store_false", dest="interactive", help="never ask"
        )

    def handle(self, *args: Any, email: str | None, interactive: bool, **options: Any) -> None:
        email = email or os.environ.get("DJANGO_SUPERUSER_EMAIL")
        password = os.environ.get("DJANGO_SUPERUSER_PASSWORD")
        if interactive and sys.stdin.isatty():
            email = email or input("Email: ")
            password = password or _ask_for_password()
        if not email or not password:
            raise CommandError("Pass --email and set DJANGO_SUPERUSER_PASSWORD, or use a terminal.")

        form = SignupSerializer(data={"email": email, "password": password})
        if not form.is_valid():
            raise CommandError(" ".join(f"{name}: {why[0]}" for name, why in form.errors.items()))
        # This may be the first command that a new installation runs.
        call_command("migrate", interactive=False, verbosity=0)
        try:
            user = services.sign_up(**form.validated_data, role=Role.MASTER_ADMIN)
        except Conflict as conflict:
            raise CommandError(conflict.detail) from None
        self.stdout.write(f"{user.email} is now a Master_Admin, in {database_in_use()}.")


def _ask_for_password() -> str:
    password = getpass("Password: ")
    if getpass("Password (again): ") != password:
        raise CommandError("The two passwords differ.")
    return password
