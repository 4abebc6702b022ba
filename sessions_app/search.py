"""Search by id or metadata.

SQLite folds the case of ASCII only, so both sides are folded here and compared as they are.
"""

import json
import unicodedata
from collections.abc import Iterator
from typing import Any
from uuid import UUID


def fold(text: str) -> str:
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())
    # Turkish pairs the dotted and the dotless I differently, so all four count as one.
    folded = folded.replace("i\N{COMBINING DOT ABOVE}", "i")
    return " ".join(folded.replace("\N{LATIN SMALL LETTER DOTLESS I}", "i").split())


def search_text(session_id: UUID, metadata: dict[str, Any]) -> str:
    """One line for each entry. A folded query has no line break, so it cannot span two."""
    # A key shares its line with its value, as the two are shown.
    entries = (" ".join((key, *texts(value))) for key, value in metadata.items())
    return "\n".join(fold(part) for part in (str(session_id), session_id.hex, *entries))


def texts(value: Any) -> Iterator[str]:
    """Every key and plain value inside a JSON value."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield key
            yield from texts(inner)
    elif isinstance(value, list):
        for inner in value:
            yield from texts(inner)
    elif value is not None:
        yield value if isinstance(value, str) else json.dumps(value)
