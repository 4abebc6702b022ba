"""The file: a tar archive that is written and read as a stream, and ends with its checksum."""

import hashlib
import io
import os
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.core.management import CommandError

MANIFEST = "veraproof-backup.json"
SECRET_KEY = "secret_key"
FALLBACKS = "secret_key_fallbacks"
ROWS = "rows/"
FILES = "files/"
CHECKSUM = "sha256"
CHUNK_BYTES = 1 << 20


class Damaged(CommandError):
    def __init__(self, cause: str) -> None:
        super().__init__(f"The backup is damaged or incomplete: {cause}. Use another copy.")


def _line(name: str, digest: str) -> bytes:
    """As sha256sum prints it. The checksum is that of all the entries' lines, in order."""
    return f"{digest}  {name}\n".encode(errors="surrogateescape")


def _copy(source: IO[bytes], target: IO[bytes]) -> str:
    """Replaces what `target` holds, and returns the SHA-256."""
    digest = hashlib.sha256()
    target.seek(0)
    target.truncate()
    while chunk := source.read(CHUNK_BYTES):
        digest.update(chunk)
        target.write(chunk)
    return digest.hexdigest()


def _forget_entries(tar: tarfile.TarFile) -> None:
    tar.members.clear()  # type: ignore[attr-defined]  # It would keep one for each file.


class Writer:
    def __init__(self, tar: tarfile.TarFile, spool: IO[bytes]) -> None:
        self._tar, self._spool = tar, spool
        self.checksum = hashlib.sha256()

    def add(self, name: str, content: bytes | IO[bytes]) -> None:
        # Copied first, since the size comes before the content and an upload may still be growing.
        digest = _copy(io.BytesIO(content) if isinstance(content, bytes) else content, self._spool)
        self.checksum.update(_line(name, digest))
        entry = tarfile.TarInfo(name)
        entry.size, entry.mode, entry.mtime = self._spool.tell(), 0o600, int(time.time())
        self._spool.seek(0)
        self._tar.addfile(entry, self._spool)
        _forget_entries(self._tar)


@contextmanager
def writing(path: Path) -> Iterator[Writer]:
    """The file appears whole or not at all, and only its owner can read it."""
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as draft, tempfile.TemporaryFile(dir=path.parent) as spool:
            with tarfile.open(fileobj=draft, mode="w|", encoding="utf-8") as tar:
                writer = Writer(tar, spool)
                yield writer
                writer.add(CHECKSUM, writer.checksum.hexdigest().encode())
            draft.flush()
            os.fsync(draft.fileno())
        Path(name).replace(path)
        sync(path.parent)
    finally:
        Path(name).unlink(missing_ok=True)


def is_backup(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(MANIFEST) + 1) == f"{MANIFEST}\0".encode()


def entries(file: IO[bytes]) -> Iterator[tuple[str, IO[bytes]]]:
    """Each name with its content, which lasts until the next. Damage may show only at the end."""
    checksum = hashlib.sha256()
    file.seek(0)
    try:
        with (
            tarfile.open(fileobj=file, mode="r:", encoding="utf-8") as tar,
            tempfile.TemporaryFile() as spool,
        ):
            while entry := tar.next():
                _forget_entries(tar)
                content = tar.extractfile(entry) if entry.isreg() else None
                if content is None:
                    raise Damaged(f"{entry.name!r} is not a plain file")
                digest = _copy(content, spool)
                spool.seek(0)
                if entry.name == CHECKSUM:
                    if spool.read(100) != checksum.hexdigest().encode() or tar.next():
                        raise Damaged("its checksum does not match")
                    spool.seek(0)
                    yield CHECKSUM, spool
                    return
                checksum.update(_line(entry.name, digest))
                yield entry.name, spool
    except tarfile.TarError as error:
        raise Damaged(str(error)) from None
    raise Damaged("it ends before its checksum")


def sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
