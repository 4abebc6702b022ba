"""JSON bodies, checked once so that no view meets a value that cannot be stored or sent back."""

import json
import math
import re
from collections.abc import Mapping
from typing import IO, Any

from rest_framework.exceptions import ParseError, ValidationError
from rest_framework.parsers import BaseParser

from core.errors import WHOLE_BODY

MAX_DEPTH = 32
_TOO_DEEP = f"The JSON body is nested more than {MAX_DEPTH} levels deep."
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_BAD_TEXT = "Text must not hold a NUL character or half of a surrogate pair."


class StrictJSONParser(BaseParser):
    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> dict[str, Any]:
        try:
            # Given bytes, `json` recognises a BOM, UTF-16 and UTF-32 by itself.
            body = json.loads(stream.read())
        except RecursionError:
            raise ParseError(_TOO_DEEP) from None
        except UnicodeDecodeError:
            raise ParseError("The body is not valid JSON: its text is not UTF-8.") from None
        except json.JSONDecodeError as error:
            raise ParseError(f"The body is not valid JSON: {error}.") from None
        except ValueError:
            raise ParseError("The JSON body holds a number with too many digits.") from None
        if not isinstance(body, dict):
            raise ParseError("The body must be a JSON object.")
        _check(body, field=WHOLE_BODY, depth=1)
        return body


def _check(value: Any, field: str, depth: int) -> None:
    if isinstance(value, str) and _UNSTORABLE.search(value):
        raise ValidationError({field: _BAD_TEXT})
    if isinstance(value, float) and not math.isfinite(value):
        raise ValidationError({field: "Numbers must be finite."})
    if isinstance(value, dict | list) and depth > MAX_DEPTH:
        raise ParseError(_TOO_DEEP)
    if isinstance(value, list):
        for item in value:
            _check(item, field, depth + 1)
    elif isinstance(value, dict):
        for key, item in value.items():
            _check(key, field, depth + 1)
            _check(item, key if depth == 1 else field, depth + 1)
