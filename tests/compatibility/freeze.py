"""Writes this release's folder in `frozen/`. scripts/freeze-release runs it."""

import gzip
import json
import lzma
import os
import sqlite3
import sys
import tarfile
import tempfile
import tomllib
from contextlib import closing
from pathlib import Path

from tests.compatibility.interface import flatten
from tests.compatibility.populate import populate
from tests.compatibility.releases import FROZEN, INSTALLATION, INTERFACE, OPENAPI
from tests.support.server import CHECKOUT, Server

MAX_BYTES = 750_000
# Workers record the name of their host.
ANONYMOUS = f"""
import socket, sys
socket.gethostname = lambda: "frozen"
sys.path.insert(0, {str(CHECKOUT)!r})
from veraproof.cli import main
sys.exit(main())
"""


def main():
    for name in [name for name in os.environ if name.startswith("VERAPROOF_")]:
        del os.environ[name]
    os.environ.update(DATABASE_URL="", REDIS_URL="")
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        with Server(folder, command=[sys.executable, "-c", ANONYMOUS]) as server:
            known = populate(server)
            backup = server.run("backup", "backup.tar")
            assert backup.returncode == 0, backup.stderr
        (folder / "known.json").write_text(json.dumps(known, indent=1), encoding="utf-8")
        print("Tables without a row:", *_compact(server.data_dir / "veraproof.sqlite3"))
        installation = _pack(folder)
    release = FROZEN / project["version"]
    release.mkdir(parents=True, exist_ok=True)
    (release / INSTALLATION).write_bytes(installation)
    interface = flatten(json.loads(OPENAPI.read_text(encoding="utf-8")))
    (release / INTERFACE).write_bytes(lzma.compress(json.dumps(interface, indent=1).encode()))
    print(f"Wrote {release.relative_to(CHECKOUT)} ({len(installation) // 1000} KB).")


def _compact(path):
    """Returns the tables that are empty."""
    with closing(sqlite3.connect(path)) as database:
        database.execute("VACUUM")
        tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return [t for (t,) in tables if not database.execute(f'SELECT 1 FROM "{t}"').fetchone()]


def _pack(folder):
    """As one archive, so that the video, which is there four times, is stored once."""

    def unowned(entry):
        entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
        return entry

    with tarfile.open(folder / "all.tar", "w") as archive:
        for name in ("data", "backup.tar", "known.json"):
            archive.add(folder / name, name, filter=unowned)
    plain = (folder / "all.tar").read_bytes()
    with tarfile.open(folder / "backup.tar") as backup:
        rows = [backup.extractfile(each).read() for each in backup if each.name.endswith(".gz")]
    everything = plain + b"".join(map(gzip.decompress, rows))
    for private in (folder, CHECKOUT, sys.prefix):
        assert str(private).encode() not in everything, f"It would hold {private}."
    packed = lzma.compress(plain)
    assert len(packed) < MAX_BYTES, f"It would take {len(packed):,} bytes."
    return packed


if __name__ == "__main__":
    main()
