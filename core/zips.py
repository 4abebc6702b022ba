"""A ZIP as a stream, in memory that grows with neither the size nor the number of its files."""

import pickle
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from typing import IO, Any, cast

from django.utils import timezone

CHUNK_BYTES = 256 * 1024
ALREADY_COMPRESSED = (".webm", ".mp4", ".jpg", ".png", ".webp", ".pdf", ".bin")

Member = tuple[str, Iterable[bytes]]


def zip_pieces(members: Iterable[Member]) -> Iterator[bytes]:
    now = timezone.now().timetuple()[:6]
    with tempfile.SpooledTemporaryFile(4 * CHUNK_BYTES) as held, tempfile.TemporaryFile() as notes:
        outlet = _Outlet(held)
        with zipfile.ZipFile(cast(IO[bytes], outlet), "w") as archive:
            # ZipFile would keep both in memory, at hundreds of bytes for each file.
            archive.filelist = cast(Any, _ListOnDisk(notes))
            for name, pieces in members:
                archive.NameToInfo.clear()
                info = zipfile.ZipInfo(name, now)
                if not name.endswith(ALREADY_COMPRESSED):
                    info.compress_type = zipfile.ZIP_DEFLATED
                with archive.open(info, "w", force_zip64=True) as member:
                    for piece in pieces:
                        member.write(piece)
                        if held.tell() >= CHUNK_BYTES:
                            yield from outlet.drain()
        yield from outlet.drain()


def file_pieces(file: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: file.read(CHUNK_BYTES), b"")


class _Outlet:
    """Cannot seek, so ZipFile writes each size after its data and never goes back."""

    def __init__(self, held: IO[bytes]) -> None:
        self._held = held
        self.write, self.flush = held.write, held.flush

    def drain(self) -> Iterator[bytes]:
        self._held.seek(0)
        yield from file_pieces(self._held)
        self._held.seek(0)
        self._held.truncate()


class _ListOnDisk:
    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._length = file, 0

    def append(self, info: zipfile.ZipInfo) -> None:
        pickle.dump(info, self._file)
        self._length += 1

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[zipfile.ZipInfo]:
        self._file.seek(0)
        return (pickle.load(self._file) for _ in range(self._length))
