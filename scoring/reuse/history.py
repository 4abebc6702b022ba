"""Where the signatures of earlier captures are kept."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, Protocol

from scoring.reuse.signature import Stream
from scoring.reuse.words import Word


class Hit(NamedTuple):
    """A stored word, and the number of the signature that it came from."""

    key: int
    tick: int
    entry: int


class Entry(NamedTuple):
    name: str
    signature: bytes


class History(Protocol):
    def find(self, stream: Stream, keys: Collection[int]) -> Iterable[Hit]: ...

    def entries(self, numbers: Collection[int]) -> dict[int, Entry]: ...

    def add(self, stream: Stream, entry: Entry, words: Sequence[Word]) -> None: ...


class MemoryHistory:
    def __init__(self) -> None:
        self._entries: list[Entry] = []
        self._index: dict[tuple[Stream, int], list[Hit]] = defaultdict(list)

    def find(self, stream: Stream, keys: Collection[int]) -> list[Hit]:
        return [hit for key in keys for hit in self._index.get((stream, key), ())]

    def entries(self, numbers: Collection[int]) -> dict[int, Entry]:
        return {number: self._entries[number] for number in numbers}

    def add(self, stream: Stream, entry: Entry, words: Sequence[Word]) -> None:
        for word in words:
            self._index[stream, word.key].append(Hit(*word, len(self._entries)))
        self._entries.append(entry)
