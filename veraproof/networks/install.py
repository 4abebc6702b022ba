"""Puts one network in place, whole and verified or not at all."""

import hashlib
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPException
from pathlib import Path
from typing import BinaryIO
from urllib.error import HTTPError
from urllib.request import urlopen

from tqdm import tqdm

from scoring.limits import MEGABYTE
from scoring.networks import Network

TIMEOUT_SECONDS = 30
MAX_BYTES = 20 * MEGABYTE
_CHUNK_BYTES = 64 * 1024


class InstallError(Exception):
    """The message is one line that names the cause."""


def install(network: Network, folder: Path, mirror: str | None = None) -> bool:
    """False if the right file was already there. `mirror` is a base URL or a folder."""
    target = folder / network.file_name
    if _is_right(target, network):
        return False
    draft = folder / f".{network.file_name}.{secrets.token_hex(4)}"
    source = _source(network, mirror)
    try:
        # The folder above may be a new data folder, which only its owner may read.
        folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder.mkdir(exist_ok=True)
        with _removed_afterwards(draft), draft.open("wb") as file:
            file.writelines(_chunks(source, network.file_name))
            file.flush()
            os.fsync(file.fileno())
            if not _is_right(draft, network):
                raise InstallError(
                    f"{source} is not the expected file: its SHA-256 hash should be "
                    f"{network.sha256}. It was not installed."
                )
            draft.replace(target)
    except OSError as error:
        raise InstallError(
            f"Cannot write {target} ({error.strerror}). "
            "Set VERAPROOF_MODEL_DIR to a folder that you can write to."
        ) from error
    return True


def _is_right(path: Path, network: Network) -> bool:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == network.sha256
    except OSError:
        return False


@contextmanager
def _removed_afterwards(path: Path) -> Iterator[None]:
    try:
        yield
    finally:
        path.unlink(missing_ok=True)


def _source(network: Network, mirror: str | None) -> str | Path:
    if not mirror:
        return network.url
    if mirror.lower().startswith(("http://", "https://")):
        return f"{mirror.rstrip('/')}/{network.file_name}"
    return Path(mirror).expanduser() / network.file_name


def _open(source: str | Path) -> tuple[BinaryIO, int | None]:
    """The file, and its size where that is known."""
    if isinstance(source, Path):
        return source.open("rb"), source.stat().st_size
    response = urlopen(source, timeout=TIMEOUT_SECONDS)
    return response, getattr(response, "length", None)


def _chunks(source: str | Path, label: str) -> Iterator[bytes]:
    received = 0
    try:
        file, size = _open(source)
        with file, tqdm(desc=label, total=size, unit="B", unit_scale=True) as progress:
            while chunk := file.read(_CHUNK_BYTES):
                received += len(chunk)
                if received > MAX_BYTES:
                    raise InstallError(f"{source} is far larger than the expected file.")
                progress.update(len(chunk))
                yield chunk
    except HTTPError as error:
        raise InstallError(f"Cannot get {source}: the server answered {error.code}.") from error
    except (OSError, HTTPException, ValueError) as error:
        cause = getattr(error, "reason", error)
        problem = getattr(cause, "strerror", None) or cause
        raise InstallError(f"Cannot get {source}: {problem}.") from error
    if size and received < size:
        raise InstallError(f"Cannot get {source}: it broke off after {received} of {size} bytes.")
