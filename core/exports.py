"""Downloads of any length in constant memory: CSV for spreadsheets, JSON and ZIP."""

import csv
import io
import json
import re
import tempfile
import unicodedata
from collections.abc import AsyncIterator, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import islice
from typing import Any

from asgiref.sync import sync_to_async
from django.core.handlers.asgi import ASGIRequest
from django.db.models import Q, QuerySet
from django.http import HttpRequest, StreamingHttpResponse
from django.utils.http import content_disposition_header

from core.renderers import ContractJSONRenderer, format_datetime

Row = Mapping[str, Any]

CSV = "text/csv; charset=utf-8"
JSON = "application/json"
PAGE_ROWS = 500
CHUNK_BYTES = 64 * 1024
FORMULA_SIGNS = frozenset("=+-@\N{MINUS SIGN}")
# Where the list separator is a semicolon or a tab, Excel ignores our quotes and starts a new cell
# at each of these.
POSSIBLE_CELL = re.compile(r"[^;\t\r\n]+")


def download(
    request: HttpRequest, pieces: Iterable[bytes], name: str, content_type: str
) -> StreamingHttpResponse:
    """`pieces` is read after the view has returned, and so outside its tenant's scope."""
    chunks = _chunks(() if request.method == "HEAD" else pieces)
    return StreamingHttpResponse(
        # Django reads a plain iterator to its end before it sends anything under ASGI.
        _one_by_one(chunks) if isinstance(request, ASGIRequest) else chunks,
        content_type=content_type,
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )


def oldest_first(rows: QuerySet[Any, Any], since: datetime) -> Iterator[Row]:
    """Every row of a `values()` query with `created_at` and `id`, a page at a time.

    No cursor stays open, so a slow reader holds up nobody. Leave the lower bound to `since`:
    given two, SQLite may search from the earlier one for every page.
    """
    rows = rows.order_by("created_at", "id")
    rest = rows.filter(created_at__gte=since)
    while page := list(rest[:PAGE_ROWS]):
        at, last_id = page[-1]["created_at"], page[-1]["id"]
        yield from page
        rest = rows.filter(Q(created_at__gt=at) | Q(id__gt=last_id), created_at__gte=at)


def every_row(rows: QuerySet[Any], columns: Sequence[str]) -> Iterator[Row]:
    """Every row of any query, in no set order, with no cursor open while the reader waits.

    The keys are noted on disk first, so the query runs once and needs no index to page by.
    """
    table = rows.model._base_manager
    with tempfile.TemporaryFile("w+") as keys:
        keys.writelines(f"{key}\n" for key in rows.values_list("pk", flat=True).iterator())
        keys.seek(0)
        while page := [line.rstrip("\n") for line in islice(keys, PAGE_ROWS)]:
            yield from list(table.filter(pk__in=page).values(*columns))


def json_lines(rows: Iterable[Row]) -> Iterator[bytes]:
    return (_json(row) + b"\n" for row in rows)


def csv_pieces(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[bytes]:
    """A row's missing columns stay empty."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\r\n")

    def line(values: Iterable[Any]) -> bytes:
        buffer.seek(0)
        buffer.truncate()
        writer.writerow(map(_cell, values))
        return buffer.getvalue().encode()

    # Without the mark, Excel reads UTF-8 in the computer's own code page.
    yield "\N{BYTE ORDER MARK}".encode() + line(columns)
    for row in rows:
        yield line(row.get(column) for column in columns)


def json_pieces(document: Row) -> Iterator[bytes]:
    """A JSON object. A value that is an iterator becomes an array, an item at a time."""
    yield b"{"
    for position, (key, value) in enumerate(document.items()):
        yield (b"," if position else b"") + _json(key) + b":"
        if isinstance(value, Iterator):
            yield b"["
            for index, item in enumerate(value):
                yield (b",\n" if index else b"\n") + _json(item)
            yield b"]"
        else:
            yield _json(value)
    yield b"}\n"


def as_plain_text(text: str) -> str:
    """Put an apostrophe wherever a spreadsheet could start to read a formula."""
    return POSSIBLE_CELL.sub(lambda cell: "'" * _is_formula(cell[0]) + cell[0], text)


def _is_formula(cell: str) -> bool:
    for character in cell:
        # Spaces, controls, invisible marks and quotes may all be dropped on import.
        if character != '"' and unicodedata.category(character)[0] not in "ZC":
            return unicodedata.normalize("NFKC", character)[0] in FORMULA_SIGNS
    return False


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, datetime):
        return format_datetime(value)
    if isinstance(value, dict | list):
        value = json.dumps(value, ensure_ascii=False)
    return as_plain_text(value) if isinstance(value, str) else value


def _json(value: Any) -> bytes:
    return b"null" if value is None else bytes(ContractJSONRenderer().render(value))


def _chunks(pieces: Iterable[bytes]) -> Iterator[bytes]:
    chunk = bytearray()
    for piece in pieces:
        chunk += piece
        if len(chunk) >= CHUNK_BYTES:
            yield bytes(chunk)
            chunk.clear()
    if chunk:
        yield bytes(chunk)


async def _one_by_one(chunks: Iterator[bytes]) -> AsyncIterator[bytes]:
    # In the request's own thread, whose database connection Django closes afterwards.
    read = sync_to_async(lambda: next(chunks, b""))
    while chunk := await read():
        yield chunk
