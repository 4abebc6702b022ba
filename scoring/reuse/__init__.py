"""Recognises a video or a trace by its tremor, which no hand can make twice."""

from scoring.reuse.check import NO_HISTORY, REUSE, check_and_remember
from scoring.reuse.history import History, MemoryHistory
from scoring.reuse.signature import fingerprints

__all__ = ["NO_HISTORY", "REUSE", "History", "MemoryHistory", "check_and_remember", "fingerprints"]
