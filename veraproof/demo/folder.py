"""The demo's data folder. Nothing here loads the settings, which would open the real one."""

import json
import os
import secrets
import shutil
from pathlib import Path

from scoring.networks import model_dir
from veraproof import data_dir

MARKER = "demo.json"
DEFAULT = "veraproof-demo"
_SETTINGS = ("VERAPROOF_", "DATABASE_URL", "REDIS_URL")


class Unusable(Exception):
    pass


def claim(folder: Path) -> str | None:
    """Returns the password of the demo that the folder holds, or None if it is ready for one."""
    try:
        if (folder / MARKER).is_file():
            return _password(folder)
        if folder in _real_folders():
            raise Unusable(f"{folder} is the real data folder. Choose another with --data-dir.")
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise Unusable(
                f"{folder} holds something other than a finished demo. "
                "Choose a new or empty folder with --data-dir."
            )
        # Exclusive, so that of two runs at once only one fills the folder.
        (folder / MARKER).touch(mode=0o600, exist_ok=False)
    except OSError as error:
        raise Unusable(
            f"Cannot use {folder} ({error.strerror}). Choose another folder with --data-dir."
        ) from None
    return None


def new_password() -> str:
    return f"Demo1-{secrets.token_hex(6)}"


def finish(folder: Path, password: str) -> None:
    (folder / MARKER).write_text(json.dumps({"password": password}), encoding="utf-8")


def abandon(folder: Path) -> None:
    """Takes out what an unfinished run put in, so that the next one can start again."""
    shutil.rmtree(folder / "media", ignore_errors=True)
    own = ("secret_key", "serve.lock", "folder_id", MARKER)
    for file in [*folder.glob("veraproof.sqlite3*"), *(folder / name for name in own)]:
        file.unlink(missing_ok=True)


def use(folder: Path) -> None:
    """Drops the real installation's settings: its database, Stripe account and mail server.

    Its networks are kept, since they are only read.
    """
    networks = model_dir()
    for name in [name for name in os.environ if name.startswith(_SETTINGS)]:
        del os.environ[name]
    os.environ["VERAPROOF_DATA_DIR"] = str(folder)
    os.environ["VERAPROOF_MODEL_DIR"] = str(networks)
    os.environ["VERAPROOF_LOG_LEVEL"] = "warning"
    os.environ["DJANGO_SETTINGS_MODULE"] = "veraproof.settings"


def _real_folders() -> set[Path]:
    names = (data_dir.DEFAULT, os.environ.get("VERAPROOF_DATA_DIR", "").strip())
    return {Path(name).expanduser().resolve() for name in names if name}


def _password(folder: Path) -> str:
    try:
        return str(json.loads((folder / MARKER).read_text(encoding="utf-8"))["password"])
    except (ValueError, KeyError, TypeError):
        raise Unusable(
            f"The demo in {folder} is unfinished. Unless another run is still filling it, "
            "delete that folder and try again."
        ) from None
