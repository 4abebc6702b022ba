"""The secret key, without which the rows' encrypted values are lost."""

import os
import shlex
import tempfile
from contextlib import suppress
from itertools import islice
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError

from core.commands import database_in_use
from veraproof import environment
from veraproof.backup import archive, schema
from veraproof.installation.models import KeyCheck
from veraproof.installation.services import has_wrong_secret_key


def require_fits(tables: schema.Tables) -> None:
    """A shell that lacks the server's key makes up a new one, and its backup would be useless."""
    if KeyCheck._meta.db_table in tables and has_wrong_secret_key():
        raise CommandError(
            "This is not the database's secret key. Give this command the VERAPROOF_SECRET_KEY "
            "and VERAPROOF_DATA_DIR that `serve` has."
        )


def require_same_installation(earlier: Path) -> None:
    """Run in the wrong folder, a backup would replace the only copy of another installation."""
    held = {str(key).encode() for key in (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS)}
    with earlier.open("rb") as file, suppress(archive.Damaged):
        for name, content in islice(archive.entries(file), 2):
            if name == archive.SECRET_KEY and content.read() not in held:
                raise CommandError(
                    f"{earlier} has another secret key than {database_in_use()}, so it may be "
                    "another installation's backup. Check VERAPROOF_DATA_DIR and DATABASE_URL, "
                    "or choose another name."
                )


def require_no_other(key: str, fallbacks: list[str], backup: Path) -> None:
    """The backup's key may also be a fallback, which is how a key is changed."""
    held = {environment.text("SECRET_KEY") or key, *settings.SECRET_KEY_FALLBACKS}
    lost = "so webhook secrets, second factors and proof keys would be lost"
    fix = f"Set it, for every process, to what this prints: tar -xOf {shlex.quote(str(backup))}"
    if key not in held:
        raise CommandError(
            f"VERAPROOF_SECRET_KEY is not the backup's key, {lost}. {fix} {archive.SECRET_KEY}"
        )
    if not held.issuperset(fallbacks):
        raise CommandError(
            f"VERAPROOF_SECRET_KEY_FALLBACKS lacks the backup's earlier keys, {lost}. "
            f"{fix} {archive.FALLBACKS}"
        )


def adopt(key: str) -> None:
    if environment.text("SECRET_KEY"):
        return
    settings.SECRET_KEY = key  # Later migrations may need it.
    descriptor, draft = tempfile.mkstemp(dir=settings.DATA_DIR)
    with os.fdopen(descriptor, "w", encoding="utf-8") as file:
        file.write(key)
    archive.sync(Path(draft))
    Path(draft).replace(settings.DATA_DIR / "secret_key")
    archive.sync(settings.DATA_DIR)
