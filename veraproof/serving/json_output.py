"""Turns whatever a process prints into JSON log lines, so that a collector meets nothing else."""

import io
import logging
import sys
import threading
import traceback
from typing import TextIO

from core.logs import JsonFormatter


class _JsonLines(io.TextIOBase):
    """One entry for each write that ends a line, so that a message stays in one piece."""

    encoding = "utf-8"

    def __init__(self, target: TextIO, name: str, level: int) -> None:
        self._target, self._name, self._level = target, name, level
        self._pending = ""
        self._lock = threading.RLock()

    def write(self, text: str) -> int:
        with self._lock:
            self._pending += text
            if text.endswith("\n"):
                self.flush()
        return len(text)

    def flush(self) -> None:
        with self._lock:
            message, self._pending = self._pending.strip(), ""
            if message:
                record = logging.LogRecord(self._name, self._level, "", 0, message, None, None)
                self._target.write(JsonFormatter().format(record) + "\n")
                self._target.flush()


def print_as_json() -> None:
    sys.stdout = _JsonLines(sys.stdout, "stdout", logging.INFO)
    sys.stderr = _JsonLines(sys.stderr, "stderr", logging.ERROR)
    sys.excepthook = lambda kind, error, trace: _print_crash(error)
    threading.excepthook = lambda crash: _print_crash(crash.exc_value)
    logging.captureWarnings(True)


def _print_crash(error: BaseException | None) -> None:
    sys.stderr.write("".join(traceback.format_exception(error)))
