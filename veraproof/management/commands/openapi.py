from typing import Any

from django.core.management import BaseCommand

from veraproof.openapi.document import as_json


class Command(BaseCommand):
    help = "Print the API's OpenAPI document."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(as_json())
