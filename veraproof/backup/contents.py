"""Reads a backup from end to end, so that a bad one is refused before anything changes."""

from dataclasses import dataclass
from typing import IO

from veraproof.backup import archive, files, schema
from veraproof.backup.archive import Damaged
from veraproof.backup.manifest import Manifest


@dataclass(frozen=True)
class Contents:
    manifest: Manifest
    tables: schema.Tables
    secret_key: str
    fallbacks: list[str]
    checksum: str


def table_of(name: str) -> str | None:
    return name.split("/")[1] if name.startswith(archive.ROWS) else None


def key_of(name: str) -> str | None:
    return name.removeprefix(archive.FILES) if name.startswith(archive.FILES) else None


def verify(file: IO[bytes]) -> Contents:
    entries = archive.entries(file)
    manifest = Manifest.decode(next(entries)[1].read())
    texts = {}
    for name, content in entries:
        if name in (archive.SECRET_KEY, archive.FALLBACKS, archive.CHECKSUM):
            texts[name] = content.read().decode(errors="replace")
        elif (key := key_of(name)) is not None:
            if not files.stays_inside(key):
                raise Damaged(f"{name!r} would leave the storage")
        elif table_of(name) not in manifest.columns:
            raise Damaged(f"{name!r} does not belong in it")
    if not texts.get(archive.SECRET_KEY):
        raise Damaged("it has no secret key")
    fallbacks = [key for key in texts.get(archive.FALLBACKS, "").split(",") if key]
    return Contents(
        manifest, manifest.tables(), texts[archive.SECRET_KEY], fallbacks, texts[archive.CHECKSUM]
    )
