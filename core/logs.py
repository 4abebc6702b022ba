"""Keeps credentials out of the log, whichever library wrote the line."""

import json
import logging
import re
from datetime import UTC, datetime

from core import request_id

_REDACTIONS = (
    # Links whose path is the credential. A traceback's "/files/storage.py" is too short to match.
    (re.compile(r"(/(?:verify|try|files|proof)/+)[^/\s\"'?]{16,}", re.IGNORECASE), r"\1[hidden]"),
    # The password in a service's address.
    (re.compile(r"(://[^\s/:@]*:)[^\s/]+@"), r"\1[hidden]@"),
    # Query strings hold search terms, which name customers.
    (re.compile(r"(/[^\s?/]*\?)[^\s\"]+"), r"\1[hidden]"),
    (re.compile(r"\beyJ[\w-]+\.[\w-]+\.[\w-]*"), "[hidden]"),
    (re.compile(r"\bvps_[\w-]+"), "[hidden]"),
    (re.compile(r"\b(?:whsec|[sr]k_live|[sr]k_test)_[\w+/=-]+"), "[hidden]"),
)


def redact(text: str) -> str:
    for pattern, replacement in _REDACTIONS:
        text = pattern.sub(replacement, text)
    return text


class RedactingFormatter(logging.Formatter):
    """A formatter rather than a filter, because it also sees the text of tracebacks."""

    def format(self, record: logging.LogRecord) -> str:
        record.request_id = request_id.current.get() or "-"
        return redact(super().format(record))


class JsonFormatter(logging.Formatter):
    """One object a line. Each text is redacted before it is quoted, which would disguise it."""

    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "request_id": request_id.current.get() or None,
            "message": redact(record.getMessage()),
        }
        if record.exc_info:
            entry["exception"] = redact(self.formatException(record.exc_info))
        return json.dumps(entry)
