"""The data folder: the database, the captures and this installation's secrets."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

DEFAULT = "veraproof-data"

_may_create = True


def create_nothing() -> None:
    """Call it before the settings load, for a command that only reads an installation."""
    global _may_create
    _may_create = False


def prepare(location: str) -> Path:
    """Create the folder, readable by its owner alone, and return its absolute path."""
    folder = Path(location).expanduser().resolve()
    if not _may_create:
        return folder
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot use {folder} as the data folder ({error.strerror}). "
            "Set VERAPROOF_DATA_DIR to a folder that you can write to."
        ) from error
    return folder


def private_file(path: Path) -> Path:
    """Create the file for its owner alone, in case others may read the folder."""
    if _may_create and not path.exists():
        with suppress(OSError):  # Whatever opens it next reports the cause.
            path.touch(mode=0o600)
    return path


def secret_key(folder: Path) -> str:
    """Return the installation's key, making it on first use."""
    path = folder / "secret_key"
    try:
        if not path.exists():
            key = secrets.token_urlsafe(64)
            if not _may_create:
                return key  # Django needs one. It fits no database, so the command refuses.
            _create_once(path, key)
        key = path.read_text(encoding="utf-8").strip()
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot keep the secret key in {path} ({error.strerror}). "
            "Set VERAPROOF_DATA_DIR to a folder that you can write to."
        ) from error
    if not key:
        raise ImproperlyConfigured(f"{path} is empty. Restore it, or delete it to get a new key.")
    return key


def identity(folder: Path) -> str:
    """A random name, the same for all who see this folder, under whichever path."""
    path = folder / "folder_id"
    if not path.exists():
        _create_once(path, secrets.token_hex(16))
    return path.read_text(encoding="utf-8")


def _create_once(path: Path, text: str) -> None:
    # Linking a finished file is atomic and never overwrites, so neither a crash nor a second
    # process starting at the same moment can leave a partial or a different key.
    with tempfile.NamedTemporaryFile("w", dir=path.parent, encoding="utf-8") as draft:
        draft.write(text)
        draft.flush()
        os.fsync(draft.fileno())
        try:
            os.link(draft.name, path)
        except FileExistsError:
            return
