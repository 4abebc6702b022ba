from typing import Any

from django.core.management.base import CommandError, CommandParser
from django_scopes import scopes_disabled

from billing import money, services
from billing.models import Invoice
from billing.services.history import typed_number
from core.commands import OperatorCommand


class Command(OperatorCommand):
    help = "Record that an invoice was paid today."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("invoice", help="its number, such as INV-00042 or 42")
        parser.add_argument("--reference", default="", help="the bank's, shown on the PDF")

    def handle(self, *args: Any, invoice: str, reference: str, **options: Any) -> None:
        number = typed_number(invoice)
        with scopes_disabled():
            found = Invoice.objects.filter(number=number).first() if number else None
        if found is None:
            raise CommandError(f"There is no invoice {invoice}. Numbers look like INV-00042.")
        if len(reference) > 255:
            raise CommandError("A reference has at most 255 characters.")
        if services.mark_paid(found, reference.strip()):
            self.stdout.write(f"{found} ({money.dollars(found.amount)}) is now paid.")
        else:
            self.stdout.write(f"{found} was already paid on {found.paid_at:%Y-%m-%d}.")
