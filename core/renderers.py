"""JSON answers in the contract's formats."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer, JSONRenderer
from rest_framework.request import Request
from rest_framework.utils.encoders import JSONEncoder


def format_datetime(moment: datetime) -> str:
    """For example 2024-01-15T14:30:00.000Z."""
    return moment.astimezone(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


class _Encoder(JSONEncoder):
    def default(self, obj: Any) -> Any:
        return format_datetime(obj) if isinstance(obj, datetime) else super().default(obj)


class ContractJSONRenderer(JSONRenderer):
    encoder_class = _Encoder


class IgnoreAccept(DefaultContentNegotiation):
    """Each route has one format, so a client's Accept header is no reason to refuse it."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type

    def select_parser(self, request: Request, parsers: Iterable[BaseParser]) -> BaseParser:
        parsers = list(parsers)
        if parser := super().select_parser(request, parsers):
            return parser
        expected = " or ".join(parser.media_type for parser in parsers)
        raise ParseError(f"Send the body with the header Content-Type: {expected}.")
