from typing import Any

from django.core.management import CommandError, CommandParser

from accounts.models import User
from core.commands import OperatorCommand
from core.errors import Conflict


class UserCommand(OperatorCommand):
    """A command that acts on one user."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email", help="the address that the user signs in with")

    def handle(self, *args: Any, email: str, **options: Any) -> str:
        try:
            return self.act_on(User.objects.get_by_natural_key(email))
        except User.DoesNotExist:
            raise CommandError(f"No account has the address {email}.") from None
        except Conflict as conflict:
            raise CommandError(conflict.detail) from None

    def act_on(self, user: User) -> str:
        raise NotImplementedError
