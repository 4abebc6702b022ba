"""The stored files, on disk or in a bucket."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any
from uuid import UUID

from django.core.files import File
from django.core.files.storage import FileSystemStorage, default_storage

from veraproof.backup.archive import CHUNK_BYTES, sync


def stored_keys() -> Iterator[str]:
    """Not by `listdir`, which holds a whole folder and would ask S3 once for each session."""
    storage: Any = default_storage
    if isinstance(default_storage, FileSystemStorage):
        yield from _walk(Path(storage.location), "")
        return
    prefix = f"{storage.location}/" if storage.location else ""
    for stored in storage.bucket.objects.filter(Prefix=prefix):
        if not stored.key.endswith("/"):  # Consoles make such objects to show as folders.
            yield stored.key.removeprefix(prefix)


def _walk(folder: Path, prefix: str) -> Iterator[str]:
    with suppress(FileNotFoundError), os.scandir(folder) as found:
        for entry in found:
            if entry.is_dir():
                yield from _walk(Path(entry), f"{prefix}{entry.name}/")
            elif entry.is_file():
                yield prefix + entry.name


def stays_inside(key: str) -> bool:
    return not ({"", ".", ".."} & set(key.split("/")) or {"\\", "\0"} & set(key))


def session_of(key: str) -> UUID | None:
    match key.split("/"):
        case ["sessions", _, session, _, *_]:
            with suppress(ValueError):
                return UUID(session)
    return None


def put(key: str, content: IO[bytes]) -> None:
    if default_storage.exists(key):
        with default_storage.open(key) as stored:
            if _digest(stored) == _digest(content):
                return
        default_storage.delete(key)  # An earlier try was cut off in this file.
    content.seek(0)
    default_storage.save(key, File(content, name=key))
    if isinstance(default_storage, FileSystemStorage):
        path = Path(default_storage.path(key))
        sync(path)
        sync(path.parent)


def _digest(content: IO[bytes]) -> bytes:
    digest = hashlib.sha256()
    while chunk := content.read(CHUNK_BYTES):
        digest.update(chunk)
    return digest.digest()
