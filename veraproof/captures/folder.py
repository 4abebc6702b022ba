"""The export's folder: one tenant's, private, and written by one run at a time."""

import fcntl
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.core.management import CommandError

from accounts.models import Tenant

MARKER = ".veraproof-export"


@contextmanager
def claimed(root: Path, tenant: Tenant) -> Iterator[Path]:
    """Yields a hidden place in it for a capture that is not whole yet."""
    marker, draft = root / MARKER, root / ".draft"
    if root.exists() and not marker.exists() and (not root.is_dir() or any(root.iterdir())):
        raise CommandError(
            f"{root} holds something other than an earlier export. Choose a new or empty folder."
        )
    usual_mask = os.umask(0o077)
    try:
        root.mkdir(parents=True, exist_ok=True)
        with marker.open("a+", encoding="utf-8") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise CommandError(f"Another export is writing to {root}.") from None
            if not (owner := marker.read_text(encoding="utf-8").strip()):
                print(tenant.pk, file=file, flush=True)
            elif owner != str(tenant.pk):
                raise CommandError(f"{root} holds another tenant's export. Choose another folder.")
            with suppress(PermissionError):  # A shared volume's root may be someone else's.
                root.chmod(0o700)
            # The benchmark runs from a checkout, and faces must not be committed to it.
            (root / ".gitignore").write_text("*\n", encoding="utf-8")
            try:
                yield draft
            finally:
                shutil.rmtree(draft, ignore_errors=True)
    finally:
        os.umask(usual_mask)


def move(folder: Path, target: Path) -> None:
    if target.exists():
        shutil.rmtree(target)
    target.parent.mkdir(parents=True, exist_ok=True)
    folder.rename(target)


def remove_empty_kinds(root: Path) -> None:
    for folder in (*root.glob("*/*/"), *root.glob("*/")):
        with suppress(OSError):
            folder.rmdir()
