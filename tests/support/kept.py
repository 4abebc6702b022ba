"""Files that are costly to make, kept in .cache/ for as long as what makes them is unchanged."""

import fcntl
import hashlib
import platform
import shutil
import sys
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]


def digest(*parts):
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


class Kept:
    def __init__(self, name, sources, home=CHECKOUT / ".cache" / "tests"):
        files = sorted({*sources, CHECKOUT / "requirements-dev.txt"})
        contents = [(file.name, hashlib.sha256(file.read_bytes()).digest()) for file in files]
        self._folder = home / name / digest(sys.version, platform.machine(), contents)

    def copy(self, key, make, target):
        """Copies into `target` what `make(folder)` writes. Of several workers, one calls it."""
        for outdated in set(self._folder.parent.glob("*")) - {self._folder}:
            shutil.rmtree(outdated, ignore_errors=True)
        self._folder.mkdir(parents=True, exist_ok=True)
        entry = self._folder / digest(key)
        with entry.with_suffix(".lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not entry.exists():
                draft = entry.with_suffix(".draft")
                shutil.rmtree(draft, ignore_errors=True)
                draft.mkdir(mode=0o700)
                make(draft)
                draft.rename(entry)
        shutil.copytree(entry, target, dirs_exist_ok=True)
