"""What each release left in `frozen/`, and a server whose clock can be set to open it."""

import json
import lzma
import sys
import tarfile
from datetime import datetime, timedelta
from pathlib import Path

from tests.support.server import CHECKOUT, Server

OPENAPI = CHECKOUT / "docs" / "openapi.json"
FROZEN = Path(__file__).parent / "frozen"
RELEASES = sorted(folder for folder in FROZEN.glob("*") if folder.is_dir())
INSTALLATION = "installation.tar.xz"
INTERFACE = "interface.json.xz"

_AT_ANOTHER_TIME = """
import sys, time_machine
time_machine.travel({timestamp}).start()
sys.path.insert(0, {checkout!r})
from veraproof.cli import main
sys.exit(main())
"""


def frozen_interface(release):
    return json.loads(lzma.decompress((release / INTERFACE).read_bytes()))


def unpack(release, folder):
    """Leaves `data/` and `backup.tar` in the folder, and returns what their owner knows."""
    with tarfile.open(release / INSTALLATION) as archive:
        archive.extractall(folder, filter="data")
    return json.loads((folder / "known.json").read_text(encoding="utf-8"))


def server_after(folder, known, days=0):
    """The real command, so long after the installation was frozen."""
    moment = datetime.fromisoformat(known["frozen_at"]) + timedelta(days=days, minutes=2)
    code = _AT_ANOTHER_TIME.format(timestamp=moment.timestamp(), checkout=str(CHECKOUT))
    return Server(folder, command=[sys.executable, "-c", code])
