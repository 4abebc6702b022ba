"""The partner's own labels on a session."""

import json
import re
from collections.abc import Iterator
from typing import Any

MAX_KEYS = 10
MAX_KEY_LENGTH = 50
MAX_VALUE_LENGTH = 500
KEY = re.compile(r"[A-Za-z0-9_-]+")


def problems(metadata: Any) -> Iterator[str]:
    if not isinstance(metadata, dict):
        yield "Must be a JSON object."
    elif len(metadata) > MAX_KEYS:
        yield f"Must have at most {MAX_KEYS} keys, not {len(metadata)}."
    else:
        for key, value in metadata.items():
            if len(key) > MAX_KEY_LENGTH:
                yield f'The key "{key[:20]}…" is longer than {MAX_KEY_LENGTH} characters.'
            elif not KEY.fullmatch(key):
                yield f'The key "{key}" must be made of A-Z, a-z, 0-9, underscores or hyphens.'
            elif _length(value) > MAX_VALUE_LENGTH:
                yield f'The value of "{key}" is longer than {MAX_VALUE_LENGTH} characters.'


def _length(value: Any) -> int:
    if isinstance(value, str):
        return len(value)
    return len(json.dumps(value, ensure_ascii=False, separators=(",", ":")))
